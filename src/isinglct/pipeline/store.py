"""This module writes and reads stored arrays, as an uncompressed .npz that can be checked piece by piece.

The member `isinglct.json` holds the format version, the name under which the file was written, its
provenance, and for each array its place in the file and a CRC-32 for each piece of it.
Format 2 holds the mass matrices as blocks. Every other file has format 1.
"""

import errno
import io
import json
import re
import struct
import time
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from isinglct.arrays import Floats
from isinglct.errors import InputError, LaterFormatError, StoreError
from isinglct.pipeline.atomic import atomic_file
from isinglct.pipeline.paths import STORE

LATEST_FORMAT = 2
_HEADER = "isinglct.json"
_PIECE_BYTES = 2**24
_LARGEST_FULL_CHECK = 2**26
_ALIGNMENT = 64
# A zip entry's fixed header, its zip64 field, and the head of the field that pads it.
_ENTRY_BYTES = 30 + 20 + 4
_PADDING_FIELD = 0xD935
_PAUSES_IN_SECONDS = (0.1, 1.0, 3.0)

Arrays = dict[str, NDArray[Any]]
# Pairs may be made one at a time, so that only one array is in memory.
Named = Mapping[str, ArrayLike] | Iterable[tuple[str, ArrayLike]]
Result = TypeVar("Result")


def write(path: Path, arrays: Named, provenance: Mapping[str, Any], version: int = 1) -> None:
    """Store named arrays in one file, with their provenance and the version of the format."""
    index = {}
    pairs = arrays.items() if isinstance(arrays, Mapping) else arrays
    with atomic_file(path) as file, zipfile.ZipFile(file, "w") as archive:
        for name, values in pairs:
            index[name] = _write_array(archive, file, name, np.asarray(values, order="C"))
            # Otherwise this array would stay in memory while the next is made.
            del values
        header = {"format": version, "name": _name(path), "provenance": provenance, "arrays": index}
        archive.writestr(_HEADER, json.dumps(header))


def _write_array(archive: zipfile.ZipFile, file: BinaryIO, name: str, array: NDArray[Any]) -> dict[str, Any]:
    """Add one array to the archive, at an aligned place, and return its entry for the header."""
    entry = zipfile.ZipInfo(f"{name}.npy")
    padding = -(file.tell() + _ENTRY_BYTES + len(entry.filename)) % _ALIGNMENT
    entry.extra = struct.pack("<HH", _PADDING_FIELD, padding) + bytes(padding)
    head = io.BytesIO()
    np.lib.format.write_array_header_1_0(head, np.lib.format.header_data_from_array_1_0(array))
    pieces = _pieces(array.reshape(-1).view(np.uint8).data)
    with archive.open(entry, "w", force_zip64=True) as member:
        member.write(head.getvalue())
        offset = file.tell()
        for piece in pieces:
            member.write(piece)
    checksums = [zlib.crc32(piece) for piece in pieces]
    return {"dtype": array.dtype.str, "shape": array.shape, "offset": offset, "crc": checksums}


def read_header(path: Path) -> dict[str, Any]:
    """Return a file's `isinglct.json`. A damaged, renamed or later file is refused."""
    try:
        header = _retried(_parsed_header, path)
        version = int(header["format"])
        name = header.get("name")
    except (zipfile.BadZipFile, KeyError, ValueError, TypeError, EOFError, NotImplementedError):
        _refuse(path, "is truncated, or was not written by isinglct")
    if version > LATEST_FORMAT:
        raise LaterFormatError(f"{path} has format {version}, from a later release: upgrade isinglct")
    if not path.as_posix().endswith(f"{name}"):
        _refuse(path, f"is a copy of another file, {name}")
    return header


def read(path: Path, names: Collection[str] | None = None) -> Arrays:
    """Return all arrays of a file, or the named ones. They are checked, and read-only."""
    every = read_header(path)["arrays"]
    index = {name: entry for name, entry in every.items() if names is None or name in names}
    return _retried(lambda _: _whole_arrays(path, index), path)


def _whole_arrays(path: Path, index: Mapping[str, Any]) -> Arrays:
    arrays = {name: np.empty(entry["shape"], entry["dtype"]) for name, entry in index.items()}
    with path.open("rb") as file:
        for name, array in arrays.items():
            for number, piece in enumerate(_pieces(array.reshape(-1).view(np.uint8).data)):
                _fill(piece, file, path, index[name], number)
            array.flags.writeable = False
    return arrays


class StoredMatrix:
    """It stands for one square matrix of a file, and reads only the part that is asked for."""

    def __init__(self, path: Path, name: str) -> None:
        self._path = path
        self._name = name
        self._entry = read_header(path)["arrays"][name]
        self._width = self._entry["shape"][1]

    def __len__(self) -> int:
        return self._width

    def leading(self, size: int) -> Floats:
        """Return the block of the first `size` rows and columns."""
        if size == self._width:
            return read(self._path, [self._name])[self._name]
        block = np.empty((size, size))
        for first, strip in self.strips(size):
            block[first : first + len(strip)] = strip
        return block

    def strips(self, size: int) -> Iterator[tuple[int, Floats]]:
        """Yield the leading block as runs of rows, each with the index of its first row."""
        if size > self._width:
            fix = "use a larger delta_max's file"
            raise InputError(f"{self._path} holds {self._width} states and not {size}: {fix}")
        first = 0
        rest = np.zeros(0)
        for number in range(len(self._entry["crc"])):
            values = np.concatenate([rest, self._piece(number)])
            count = min(len(values) // self._width, size - first)
            yield first, values[: count * self._width].reshape(count, self._width)[:, :size]
            first = first + count
            rest = values[count * self._width :]
            if first == size:
                return

    def _piece(self, number: int) -> Floats:
        values = np.empty(min(_PIECE_BYTES, 8 * self._width**2 - number * _PIECE_BYTES) // 8)

        def reading(path: Path) -> None:
            with path.open("rb") as file:
                _fill(values.view(np.uint8).data, file, path, self._entry, number)

        _retried(reading, self._path)
        return values


def _fill(piece: memoryview, file: io.BufferedReader, path: Path, entry: dict[str, Any], number: int) -> None:
    """Read one piece of an array into this buffer, and test its checksum."""
    file.seek(entry["offset"] + number * _PIECE_BYTES)
    if file.readinto(piece) < len(piece) or zlib.crc32(piece) != entry["crc"][number]:
        _refuse(path, "is damaged")


def read_points(blocks: Iterable[Path]) -> dict[float, Arrays]:
    """Return the arrays of each η in some blocks of one sweep, in descending order of η."""
    points: dict[float, Arrays] = {}
    for path in blocks:
        for key, values in read(path).items():
            eta, _, name = key.partition("/")
            points.setdefault(float(eta), {})[name] = values
    return dict(sorted(points.items(), reverse=True))


def settings_of(path: Path) -> dict[str, Any]:
    """Return the wildcards and params of the job that wrote a file, such as `delta_max` and `regulator`."""
    options = read_header(path)["provenance"]["options"]
    # Release 0.1 has the regulator only in the file's name.
    in_name = re.search(r"-d\d+-([a-z]+)-", path.name)
    return {"regulator": in_name[1]} | options if in_name else options


def read_sweeps(blocks: Iterable[Path]) -> Iterator[tuple[int, str, dict[float, Arrays]]]:
    """Yield the Δmax, the regulator and the points of each sweep in some blocks, in the blocks' order."""
    sweeps: dict[tuple[int, str], list[Path]] = {}
    for path in blocks:
        settings = settings_of(path)
        sweeps.setdefault((settings["delta_max"], settings["regulator"]), []).append(path)
    for (delta_max, regulator), paths in sweeps.items():
        yield delta_max, regulator, read_points(paths)


def damage(path: Path) -> str:
    """Return what is wrong with a file, or an empty text. Of a large file, only the header is checked."""
    try:
        if path.stat().st_size < _LARGEST_FULL_CHECK:
            read(path)
        else:
            read_header(path)
    except StoreError as error:
        return str(error)
    return ""


class _WatchedFile(io.FileIO):
    """`zipfile` takes a failed read for a damaged archive, so the failure is kept here."""

    failure: OSError | None = None

    def read(self, size: int | None = -1, /) -> bytes:
        try:
            return super().read(size)
        except OSError as error:
            self.failure = error
            raise


def _parsed_header(path: Path) -> Any:
    with _WatchedFile(path) as file:
        try:
            with zipfile.ZipFile(file) as archive:
                return json.loads(archive.read(_HEADER))
        except (zipfile.BadZipFile, OSError) as error:
            # If every read worked, an OSError is a seek to a damaged offset.
            raise file.failure or zipfile.BadZipFile(error) from None


def _retried(reading: Callable[[Path], Result], path: Path) -> Result:
    """Return what `reading` gives, and try again where a shared file system fails for a moment."""
    pauses = list(_PAUSES_IN_SECONDS)
    while True:
        try:
            return reading(path)
        except OSError as error:
            if error.errno not in (errno.EIO, errno.ESTALE) or not pauses:
                raise OSError(error.errno, error.strerror, str(path)) from None
            time.sleep(pauses.pop(0))


def _pieces(data: memoryview) -> list[memoryview]:
    return [data[start : start + _PIECE_BYTES] for start in range(0, len(data), _PIECE_BYTES)]


def _name(path: Path) -> str:
    """Return the part of the path that says what the file holds."""
    return (path.relative_to(STORE) if STORE in path.parents else Path(*path.parts[-2:])).as_posix()


def _refuse(path: Path, problem: str) -> NoReturn:
    raise StoreError(path, problem) from None
