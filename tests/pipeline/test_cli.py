import subprocess
import sys

import pytest

from isinglct.cli import main
from isinglct.pipeline.config_file import DEFAULTS


def test_spectrum_prints_the_stable_levels(capsys):
    assert main(["spectrum", "--eta", "-2e0", "--delta-max", "36"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()[2:]]
    assert [row[1] for row in rows[:2]] == ["7.5131668", "9.9258317"]
    assert len(rows) == 5


def test_converged_prints_no_more_digits_than_it_knows(capsys):
    assert main(["spectrum", "--eta", "0", "--delta-max", "36", "--converged"]) == 0
    first, _, third = (line.split() for line in capsys.readouterr().out.splitlines()[2:])
    assert first[1].startswith("4.4049085")
    assert (len(third[1]), third[-1]) == (len("8.7616"), "near_threshold")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--eta 2", "high-temperature phase"),
        ("--eta -0,5", "decimal point"),
        ("--eta -1 --delta-max 100 --regulator gold", "unknown regulator"),
        ("--eta -1 --delta-max 20 --converged", "at least 28"),
        ("--eta -1 --converged --regulator goldilocks", "matched regulator"),
    ],
)
def test_bad_input_is_one_line(capsys, arguments, message):
    assert main(["spectrum", *arguments.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_init_writes_the_defaults_and_never_overwrites(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["init"]) == 0
    config = tmp_path / "config.yaml"
    assert config.read_bytes() == DEFAULTS.read_bytes()
    config.write_text("eta: -1")
    assert main(["init"]) == 2
    assert config.read_text() == "eta: -1"


def test_a_reader_that_stops_early_is_no_error():
    command = [sys.executable, "-m", "isinglct", "spectrum", "--eta", "-1", "--delta-max", "8"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as program:
        program.stdout.close()
        assert program.stderr.read() == b""
