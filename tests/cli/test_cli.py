import errno
import gzip
import io
import os
import resource
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import isinglct
from isinglct.cli import main
from isinglct.errors import describe
from isinglct.pipeline.config_file import DEFAULTS


def test_spectrum_prints_the_stable_levels(capsys, paper_size):
    assert main(["spectrum", "--eta", "-2e0", "--delta-max", "36"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()[2:]]
    assert [row[1] for row in rows[:2]] == [f"{mass:.7f}" for mass in paper_size.solve(-2).masses[:2]]
    assert len(rows) == 5


def test_converged_prints_no_more_digits_than_it_knows(capsys):
    assert main(["spectrum", "--eta", "0", "--delta-max", "36", "--converged"]) == 0
    first, _, third = (line.split() for line in capsys.readouterr().out.splitlines()[2:])
    assert first[1].startswith("4.40490858")
    assert (len(third[1]), third[-1]) == (len("8.7616"), "near_threshold")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--eta 2", "high-temperature phase"),
        ("--eta -0,5", "decimal point"),
        ("--eta -1 --delta-max 100 --regulator gold", "unknown regulator"),
        ("--eta -1 --delta-max 20 --converged", "at least 28"),
        ("--eta -1 --converged --regulator goldilocks", "drop --levels and --regulator"),
        ("--eta 0.5", "--converged"),
        ("--eta -1,-2", "spaces between"),
        ("--m 1 --h 0.1", "did you mean m = -1,"),
        ("--eta -1 --csv table.csv.zip", "end the name in"),
        ("--m -1", "both m and h"),
        ("--eta -1 --csv nowhere/table.csv", "folder that exists"),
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
    command = [sys.executable, "-m", "isinglct", "spectrum", "--eta", "-1", "--delta-max", "20"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as program:
        program.stdout.close()
        assert program.stderr.read() == b""


def test_m_and_h_give_masses_in_their_units(capsys):
    assert main(["spectrum", "--m", "-1", "--h", "0.1", "--delta-max", "20"]) == 0
    title, _, first, *_ = capsys.readouterr().out.splitlines()
    assert "T<Tc, in the units of m = -1 and h = 0.1" in title
    assert float(first.split()[1]) == pytest.approx(2.93508, abs=1e-4)


def test_several_points_go_to_a_csv_file(tmp_path):
    path = tmp_path / "out.csv"
    assert (
        main(["spectrum", "--eta", "-1", "0.5", "--converged", "--delta-max", "28", "--csv", str(path)]) == 0
    )
    table = pd.read_csv(path).query("level == 1")
    assert (table.phase.tolist(), table.mass.round(2).tolist()) == (["T<Tc", "T>Tc"], [5.86, 3.81])


def test_a_csv_file_keeps_the_warning_about_the_regulator(tmp_path):
    with pytest.warns(isinglct.AccuracyWarning, match="goldilocks"):
        main(["spectrum", "--eta", "-0.2", "-1", "--delta-max", "20", "--csv", str(tmp_path / "out.csv")])
    assert pd.read_csv(tmp_path / "out.csv").query("level == 1").caveat.tolist() == ["small_eta", "none"]


def test_no_flag_is_taken_from_an_abbreviation(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["spectrum", "--eta", "-1", "--conv"])
    assert "--conv" in capsys.readouterr().err


def test_a_minimal_model(capsys):
    lee_yang = ["minimal-model", "--p", "2", "--q", "5", "--r", "1", "--s"]
    assert main([*lee_yang, "2", "--delta-max", "29", "--csv", "-"]) == 0
    head, first, _ = capsys.readouterr().out.splitlines()
    assert head == "p,q,r,s,delta_max,level,mass,mass_error,c,c_error,flag"
    assert first.startswith("2,5,1,2,28,1,2.8833736")
    assert main([*lee_yang, "7"]) == 2


@pytest.mark.usefixtures("prebuilt")
def test_resonances_are_printed_under_their_levels_and_written_as_the_library_gives_them(capsys, tmp_path):
    assert main(["resonances", "--eta", "-2"]) == 0
    _, head, first, *_, last = (line.split() for line in capsys.readouterr().out.splitlines())
    assert head == ["level", "mass", "mass_error", "width", "width_error", "flag"]
    assert (first[0], first[1][:6], first[-1]) == ("6", "15.976", "ok")
    assert "inelastic" in last[-1]
    assert main(["resonances", "--m", "-512", "--h", "32768", "--csv", f"{tmp_path}/a.csv"]) == 0
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "a.csv"), isinglct.resonances(m=-512, h=32768))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [("--eta -3.2", "use -3 or more"), ("--eta -1 --delta-max 36", "use 44 to 60"), ("--eta -1,5", "comma")],
)
def test_resonances_beyond_what_was_verified_are_refused_in_one_line(capsys, arguments, message):
    assert main(["resonances", *arguments.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_the_command_and_the_library_print_the_same_caveats(capsys, paper_size):
    main(["spectrum", "--eta", "-2", "--delta-max", "12"])
    printed, state = capsys.readouterr().out.splitlines(), paper_size.truncate(12).solve(-2, levels="stable")
    assert printed[1:] == repr(state).splitlines()[1:]
    assert [line.split()[-1] for line in printed[2:]] == ["none", "none", "unresolved", "unresolved"]


def write_csv(path):
    assert main(["spectrum", "--eta", "-1", "--delta-max", "8", "--csv", str(path)]) == 0


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_csv_writes_through_a_link(tmp_path, link):
    (target := tmp_path / "target.csv").write_text("old")
    link(target, tmp_path / "link.csv")
    write_csv(tmp_path / "link.csv")
    assert target.read_text().startswith("delta_max,")
    assert target.samefile(tmp_path / "link.csv")


def test_csv_writes_into_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor() as pool:
        text = pool.submit(pipe.read_text)
        write_csv(pipe)
    assert (text.result()[:10], pipe.is_fifo()) == ("delta_max,", True)
    reading, writing = os.pipe()
    write_csv(f"/dev/fd/{writing}")
    assert os.read(reading, 10) == b"delta_max,"


def test_csv_keeps_a_files_mode_and_compresses_by_name(tmp_path):
    (path := tmp_path / "out.csv.gz").touch(0o600)
    write_csv(path)
    assert (path.stat().st_mode & 0o777, gzip.decompress(path.read_bytes())[:10]) == (0o600, b"delta_max,")
    for name in ("out.csv.bz2", "out.csv.xz"):
        write_csv(tmp_path / name)
        assert pd.read_csv(tmp_path / name).equals(pd.read_csv(path))


def test_a_profile_of_the_users_wins_and_a_wrong_one_is_refused(tmp_path, monkeypatch, capsys):
    def launched(name):
        commands = []
        monkeypatch.setattr(os, "execve", lambda _, command, __: commands.append(command) or sys.exit(0))
        with pytest.raises(SystemExit):
            main(["run", "--profile", name])
        return commands[0][commands[0].index("--profile") + 1]

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "settings"))
    assert launched("slurm") == launched("workflow/profiles/slurm") != "slurm"
    (tmp_path / "settings/snakemake/slurm").mkdir(parents=True)
    assert launched("slurm") == "slurm"
    assert main(["run", "--profile", "/no/such/default"]) == 2
    assert "no profile /no/such/default" in capsys.readouterr().err


@pytest.mark.parametrize("flag", ["--delta-max", "--regulator", "--levels", "--csv", "--eta"])
def test_an_empty_value_is_refused(capsys, flag):
    for words in ([flag, ""], [f"{flag}="], [flag, " "]):
        assert main(["spectrum", "--eta", "-1", *words]) == 2
        assert f"{flag} has an empty value" in capsys.readouterr().err
    assert main(["run", "--configfile", ""]) == 2


def test_a_folder_that_does_not_exist_does_not_become_a_file(tmp_path):
    assert main(["spectrum", "--eta", "-1", "--csv", f"{tmp_path}/new/"]) == 2
    assert not list(tmp_path.iterdir())


def limited(kind, size, *arguments, **options):
    def set_limit():
        resource.setrlimit(kind, (size, size))

    command = [sys.executable, "-m", "isinglct", *arguments]
    done = subprocess.run(command, preexec_fn=set_limit, capture_output=True, text=True, **options)
    assert done.returncode == 2
    (line,) = done.stderr.splitlines()
    return line


def test_init_on_a_full_disk_leaves_no_file(tmp_path):
    assert "config.yaml: File too large" in limited(resource.RLIMIT_FSIZE, 0, "init", cwd=tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_a_limit_of_the_shell_on_memory_is_met_with_the_usual_refusal(kind):
    assert "`ulimit` leaves" in limited(kind, 1_200_000_000, "spectrum", "--eta", "-1", "--delta-max", "62")
    assert "out of memory" in describe(OSError(errno.ENOMEM, "Cannot allocate memory"))


def test_the_refusal_above_tc_gives_a_command_that_works(capsys):
    assert main(["spectrum", "--eta", "3"]) == 2
    assert main(capsys.readouterr().err.split("`")[1].split()[1:]) == 0
    assert "3.46219" in capsys.readouterr().out


def test_peaks_are_fitted_and_labelled(capsys, tmp_path):
    arguments = ["fit", "1", "1.618", "1.989", "2.405", "2.956", "--errors", "0.003"]
    assert main(arguments) == main([*arguments, "--csv", str(tmp_path / "fit.csv")]) == 0
    assert "resonance" in capsys.readouterr().out
    rows = pd.read_csv(tmp_path / "fit.csv").dropna(subset="measured")
    assert rows.level.tolist() == [1, 2, 3, 4, 6]
    assert abs(rows.eta[0]) < rows.eta_error[0]


@pytest.mark.parametrize("levels", ["", "--levels 1 2 3 0 4"])
def test_a_stray_peak_is_left_out_of_a_fit(capsys, levels):
    rows = rows_of(capsys, f"fit 1 1.618 1.989 2.2 2.405 --errors 0.005 {levels}")
    assert rows.measured.dropna().tolist() == [1, 1.618, 1.989, 2.405]
    assert abs(rows.eta[0]) < rows.eta_error[0]


def test_the_structure_factor_is_the_librarys(tmp_path):
    arguments = "structure-factor --eta -20 --q 0 2 --omega 41:43:0.5 --resolution 0.5 --csv"
    assert main([*arguments.split(), str(tmp_path / "s.csv")]) == 0
    expected = isinglct.structure_factor([0, 2], [41, 41.5, 42, 42.5, 43], -20, resolution=0.5)
    assert pd.read_csv(tmp_path / "s.csv").s.tolist() == pytest.approx(expected.s.tolist())


def rows_of(capsys, arguments):
    assert main([*arguments.split(), "--csv", "-"]) == 0
    return pd.read_csv(io.StringIO(capsys.readouterr().out))


def test_couplings_take_ranges_and_keep_their_order(capsys):
    rows = rows_of(capsys, "spectrum --converged --eta -1:0:0.5 3 --eta 2:1:1")
    assert rows.eta.unique().tolist() == [-1, -0.5, 0, 3, 2, 1]
    pairs = rows_of(capsys, "spectrum --converged --m 0:-1:1 --h 1:2:1").query("level == 1")
    assert pairs[["m", "h"]].to_numpy().tolist() == [[0, 1], [-1, 2]]


@pytest.mark.usefixtures("prebuilt")
def test_repeated_momenta_and_energies_are_collected_and_words_take_any_case(capsys):
    flags = "--eta -2 --resolution 1 --shape Gaussian --operator SIGMA"
    rows = rows_of(capsys, f"structure-factor {flags} --omega 5 --omega 6 --q 1 --q 2")
    assert rows[["q", "omega"]].to_numpy().tolist() == [[1, 5], [1, 6], [2, 5], [2, 6]]


def test_repeated_errors_and_levels_are_collected(capsys):
    repeated = rows_of(capsys, "fit 1 1.85 --errors 0.01 --errors 0.02 --levels 1 --levels 3")
    pd.testing.assert_frame_equal(repeated, rows_of(capsys, "fit 1 1.85 --errors 0.01 0.02 --levels 1 3"))


def test_a_flag_of_one_value_says_when_it_is_given_twice(capsys):
    assert main(["spectrum", "--eta", "-1", "--delta-max", "8", "--delta-max", "10"]) == 0
    assert "--delta-max takes one value, so 10 replaces 8" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("structure-factor --eta 0 --resolution 1 --omega 0:0.1:15", "the order is start:stop:step"),
        ("spectrum --eta -5:0.1:0", "the order is start:stop:step"),
        ("spectrum --eta -1 --delta-max 12:20:4", "give one number"),
        ("fit 1 1.6 --errors -1e-3", "errors must be positive"),
    ],
)
def test_a_bad_range_or_sign_names_its_cause(capsys, arguments, message):
    assert main(arguments.split()) == 2
    assert message in capsys.readouterr().err
