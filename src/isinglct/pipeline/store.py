"""The format of stored arrays: an uncompressed .npz that can be memory-mapped and checked piece by piece.

The member `isinglct.json` holds the format version, the name under which the file was written, its
provenance, and for each array its place in the file and a CRC-32 for each piece of it.
"""

import errno
import io
import json
import mmap
import struct
import time
import zipfile
import zlib
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from isinglct.errors import LaterFormatError, StoreError
from isinglct.pipeline.atomic import atomic_file
from isinglct.pipeline.paths import STORE

FORMAT_VERSION = 1
_HEADER = "isinglct.json"
_PIECE_BYTES = 2**24
_LARGEST_FULL_CHECK = 2**26
_ALIGNMENT = 64
# A zip entry's fixed header, its zip64 field, and the head of the field that pads it.
_ENTRY_BYTES = 30 + 20 + 4
_PADDING_FIELD = 0xD935
_PAUSES_IN_SECONDS = (0.1, 1.0, 3.0)

Arrays = dict[str, NDArray[Any]]
Result = TypeVar("Result")


def write(path: Path, arrays: Mapping[str, ArrayLike], provenance: Mapping[str, Any]) -> None:
    index = {}
    with atomic_file(path) as file, zipfile.ZipFile(file, "w") as archive:
        for name, values in arrays.items():
            array = np.asarray(values, order="C")
            entry = zipfile.ZipInfo(f"{name}.npy")
            padding = -(file.tell() + _ENTRY_BYTES + len(entry.filename)) % _ALIGNMENT
            entry.extra = struct.pack("<HH", _PADDING_FIELD, padding) + bytes(padding)
            with archive.open(entry, "w", force_zip64=True) as member:
                head = io.BytesIO()
                np.lib.format.write_array_header_1_0(head, np.lib.format.header_data_from_array_1_0(array))
                member.write(head.getvalue())
                offset, pieces = file.tell(), _pieces(array.reshape(-1).view(np.uint8).data)
                for piece in pieces:
                    member.write(piece)
            checksums = [zlib.crc32(piece) for piece in pieces]
            index[name] = {"dtype": array.dtype.str, "shape": array.shape, "offset": offset, "crc": checksums}
        header = {"format": FORMAT_VERSION, "name": _name(path), "provenance": provenance, "arrays": index}
        archive.writestr(_HEADER, json.dumps(header))


def read_header(path: Path) -> dict[str, Any]:
    try:
        header = _retried(_parsed_header, path)
        version, name = int(header["format"]), header.get("name")
    except (zipfile.BadZipFile, KeyError, ValueError, TypeError, EOFError, NotImplementedError):
        _refuse(path, "is truncated, or was not written by isinglct")
    if version > FORMAT_VERSION:
        raise LaterFormatError(f"{path} has format {version}, from a later release: upgrade isinglct")
    if not path.as_posix().endswith(f"{name}"):
        _refuse(path, f"is a copy of another file, {name}")
    return header


def read(path: Path, leading: int | None = None) -> Arrays:
    """Read-only, memory-mapped arrays. With `leading`, each matrix's leading block of that size."""
    index = read_header(path)["arrays"]
    content = _retried(_content, path)
    arrays = {}
    for name, entry in index.items():
        dtype, shape = np.dtype(entry["dtype"]), entry["shape"]
        data = content[entry["offset"] :][: dtype.itemsize * int(np.prod(shape))]
        used = len(data) if leading is None else leading * shape[1] * dtype.itemsize
        for piece, checksum in zip(_pieces(data)[: -(-used // _PIECE_BYTES)], entry["crc"], strict=False):
            if zlib.crc32(piece) != checksum:
                _refuse(path, "is damaged")
        array = np.frombuffer(data, dtype).reshape(shape)
        arrays[name] = array if leading is None else array[:leading, :leading]
    return arrays


def read_points(blocks: Iterable[Path]) -> dict[float, Arrays]:
    """The points of some blocks, in descending order of η."""
    points: dict[float, Arrays] = {}
    for path in blocks:
        for key, values in read(path).items():
            eta, _, name = key.partition("/")
            points.setdefault(float(eta), {})[name] = values
    return dict(sorted(points.items(), reverse=True))


def damage(path: Path) -> str:
    """What is wrong with a file, if anything. Of a large one, only the header is checked."""
    try:
        (read if path.stat().st_size < _LARGEST_FULL_CHECK else read_header)(path)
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


def _content(path: Path) -> memoryview:
    with path.open("rb") as file:
        # Every mapping holds a file descriptor, and a table may read thousands of small files.
        is_small = path.stat().st_size < _PIECE_BYTES
        return memoryview(file.read() if is_small else mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))


def _retried(reading: Callable[[Path], Result], path: Path) -> Result:
    """A shared file system fails now and then. That says nothing about the file."""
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
    """The part of the path that says what the file holds."""
    return (path.relative_to(STORE) if STORE in path.parents else Path(*path.parts[-2:])).as_posix()


def _refuse(path: Path, problem: str) -> NoReturn:
    raise StoreError(path, problem) from None
