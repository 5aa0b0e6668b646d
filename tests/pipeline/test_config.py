import random
from decimal import Decimal

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from isinglct import IsingError
from isinglct.pipeline.config_file import (
    DEFAULTS,
    check_command_line,
    folder_config,
    layered_config,
    with_nested_keys,
)
from isinglct.pipeline.config_sources import Request
from isinglct.pipeline.config_text import read_config
from isinglct.pipeline.settings import validate
from isinglct.pipeline.spelling import grid

CLEAN = "delta_max: 12\neta: [0, -0.001, -0.5, -1]\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(content, **overrides):
        (tmp_path / "config.yaml").write_bytes(content if isinstance(content, bytes) else content.encode())
        return validate(layered_config(*map(read_config, folder_config()), overrides))

    return load


def test_defaults_are_the_papers_and_every_setting_has_a_comment(load):
    settings = load("")
    assert (settings.delta_max, settings.regulator, len(settings.eta)) == ((36,), ("goldilocks",), 101)
    assert settings == load(DEFAULTS.read_bytes()) == validate(settings.as_config())
    keys = [line for line in DEFAULTS.read_text().splitlines() if line.strip()[:1].isalpha()]
    assert [line for line in keys if "  # " not in line] == []


@pytest.mark.parametrize(
    "content",
    [
        "delta_max: '12'\neta: [-1, '-0.5', -1e-3, -0.0, -1.0, 0]\n",
        "delta_max: 012\neta: [0, \u22120.001, \u2013.5, \u201c-1\u201d]\nregulator: Goldilocks\n",
        "delta_max: 12.0\neta:\n  - {start: 0, stop: -1, step: 0.5}\n  - -1E-3\n",
        "delta_max:\t12\t# tabs\neta: [{start: -1, stop: 0, step: -0.5}, -0.001]\nequal_time:\n",
        "delta_max:\u00a012\neta: [{start: 0, stop: -1, step: -0.5}, -0.001]",
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        "```yaml\n" + CLEAN.replace("12", "\uff11\uff12") + "```\n",
        *(
            ("# η\n" + CLEAN).encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1253")
        ),
        ("# café\n" + CLEAN.replace("-1]", "\u20131]")).encode("cp1252"),
    ],
)
def test_ordinary_spellings(load, content):
    assert load(content) == load(CLEAN)


def test_overrides_arrive_as_text_and_merge_into_sections(load):
    assert load("delta_max: 30", delta_max=12, eta=["0", "-1e-3", "-.5", "-1"]) == load(CLEAN)
    assert len(load("", eta={"step": "0.025"}).eta) == 201
    assert load("equal_time: {volumes: 4}").equal_time.setups == load("").equal_time.setups


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("deltamax: 12", "'deltamax': did you mean 'delta_max'"),
        ("equal_time: {volume: 3}", "equal_time: unknown key 'volume': did you mean 'volumes'"),
        ("eta: {start: 0, stop: -1, stpe: 1}", "eta: unknown key 'stpe': did you mean 'step'"),
        ("eta: 2", "key eta: .*high-temperature phase"),
        ("eta: 0.5", "key eta: .*use `converged`"),
        ("converged: {eta: [1.5]}", "converged.eta: .*equal_time_limit.csv"),
        ("spectra: {eta: 0.5}", "spectra.eta: .*high-temperature phase"),
        ("minimal_models: {models: {p: 3, q: 4, r: 2, s: 1}}", "minimal_models.models: .*dimension 1,"),
        ("equal_time: {limit: {cutoff: 33}}", "equal_time.limit.cutoff: .*even number"),
        ("finite_volume: {eta: -20}", "finite_volume: length = 5.5 is too long .* at most 2.643"),
        ("finite_volume: {momentum: 0.5}", "finite_volume.momentum: .*whole number of 2 pi/length"),
        ("structure_factor: {resolution: 0}", "structure_factor.resolution"),
        ("continuum: {eta: -3.05}", "continuum.eta: .*use -3 or more"),
        ("continuum: {delta_max: 36}", "continuum.delta_max: .*44 to 60"),
        ("continuum: {equal_time: {volumes: 5}}", "continuum.equal_time.volumes: .*6 to 9"),
        ("equal_time: {eta: 0.5}", "equal_time.eta: .*high-temperature phase"),
        ("eta: .nan", "key eta: .*not a finite number"),
        ("eta: -1e999", "key eta: .*not a finite number"),
        ("eta:", "key eta: the value is missing"),
        ("eta: []", "key eta: there are 0 values"),
        ("eta: {step: 0}", "key eta: step is 0"),
        ("eta: {step: 1e-300}", "key eta: .*limit is 100,000"),
        ("eta: [{start: 0, stop: -1}]", "key eta: the range has no step"),
        ("eta: -0,5", "key eta: .*decimal point"),
        ("eta: [-0,5, -1]", "line 1: -0,5 is ambiguous: write a decimal point"),
        ("eta: [-0,5]", "-0,5 is ambiguous"),
        ("continuum: {eta: [-0,5, -1,25]}", "-0,5 is ambiguous"),
        ("structure_factor: {q: [0,5, 1,5]}", "0,5 is ambiguous"),
        ("structure_factor: {q: [1,05]}", "1,05 is ambiguous"),
        ("structure_factor: {omega: [0:10:2,5]}", "ambiguous"),
        ("equal_time: {volumes: [6, 7,5]}", "7,5 is ambiguous"),
        ("structure_factor: {omega: 0:0.1:15}", "omega: .*the order is start:stop:step"),
        ("eta: -5:0.1:0", "the order is start:stop:step"),
        ("structure_factor: {q: -10:1:10}", "the order is start:stop:step"),
        ("eta: -5:0", "write a number, or a range start:stop:step"),
        ("converged: {delta_max: 32:48:4}", "converged.delta_max: .*one number"),
        ("delta_max: [12, 101]", "key delta_max: .*4 to 100"),
        ("delta_max: 12:14:0.5", "key delta_max: .*whole number"),
        ("delta_max: []", "key delta_max: there are 0 values"),
        ("delta_max: [10, 20]\nlevels: 8", "only 7 states: raise delta_max"),
        ("regulator: [matched, golden]", "key regulator: .*goldilocks or matched"),
        ("figures: {style: lost.mplstyle}", "figures.style: there is no file .*lost.mplstyle"),
        ("eta: {start: 0, stop: -1,5, step: 0,5}", "key eta: .*decimal point"),
        ("eta: {start:0,stop:-1}", "key eta: .*space after the colon"),
        ("form_factors: {levels: [1, 2]}", "form_factors.levels: .*one number"),
        ("regulator: golden", "key regulator: .*goldilocks or matched"),
        ("delta_max: 2", "key delta_max: .*4 to 100"),
        ("delta_max: 101", "key delta_max: .*4 to 100"),
        ("delta_max: 12.5", "key delta_max: .*whole number"),
        ("delta_max: 10\nlevels: 8", "only 7 states: raise delta_max"),
        ("converged: {delta_max: 20}", "converged.delta_max: .*28 to 100"),
        ("equal_time: {setups: [{momentum: 14, cutoff: 15}]}", "setups: .*even number"),
        ("figures: 3", "key figures: .*not a section"),
        ("eta: -1\neta: -2", "line 2: eta is set twice"),
        ("delta_max: 12\neta: [-1", "line 2"),
        ("converged:\n\teta: -1", "line 2.*indent with spaces"),
        ("delta_max:12", "space after each colon"),
        (b"PK\x03\x04\x00\x00\x01", "not a text file"),
    ],
)
def test_bad_input_names_the_cause(load, content, message):
    with pytest.raises(IsingError, match=message) as error:
        load(content)
    assert len(str(error.value)) < 350


def test_a_misnamed_config_is_not_ignored(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config.yml").write_text(CLEAN)
    with pytest.raises(IsingError, match="rename it"):
        folder_config()


@given(st.integers(0, 500), st.integers(1, 300), st.integers(1, 40))
def test_a_range_is_the_list_that_one_would_type_and_halving_keeps_it(first, step, count):
    typed = [str(-Decimal(first + step * n) / 100) for n in range(count + 1)]
    whole = {"start": typed[0], "stop": typed[-1], "step": str(Decimal(step) / 100)}
    random.Random(first).shuffle(typed)
    assert grid(whole) == grid(typed)
    assert grid({**whole, "step": str(Decimal(step) / 200)})[::2] == grid(whole)


def test_stop_is_included_even_off_the_step():
    assert grid({"start": 0, "stop": -1, "step": 0.4}) == (0, -0.4, -0.8, -1)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--config eta=-1 --config delta_max=12", "--config is given twice"),
        ("--config delta_max=12 delta_max=14 --cores 2", "sets delta_max twice"),
        ("-C converged.eta=-1 converged={eta:-2}", "sets converged twice"),
        ("--config eta=-1 fig04_spectrum", "put targets before"),
        ("--config h=1", "KEY=VALUE"),
        ("--config eta=[-0,5]", "decimal point"),
        ("--archive run.tar.gz", "To share a run"),
    ],
)
def test_an_ambiguous_command_line_is_refused(words, message):
    with pytest.raises(IsingError, match=message):
        check_command_line(words.split())


def test_dotted_keys_become_sections():
    words = ["all", "--config", "converged.delta_max=32", "converged.eta=[-1]", "--cores", "1"]
    assert with_nested_keys(words) == [
        "all",
        "--config",
        'converged={"delta_max": "32", "eta": ["-1"]}',
        "--cores",
        "1",
    ]


def test_a_grid_that_ends_a_rounding_error_past_zero_ends_at_zero(load):
    assert load("eta: [-0.1, 5.6e-17, 0]").eta == (0, -0.1)


def test_one_truncation_and_one_regulator_reach_the_rules_as_single_values(load):
    config = load("delta_max: [12]\nregulator: [Matched]").as_config()
    assert (config["delta_max"], config["regulator"]) == (12, "matched")


@pytest.mark.parametrize(
    "sizes", ["[20, 12, 16, 12]", "12:20:4", "{start: 20, stop: 12, step: 4}", "[12:16:4, 20]"]
)
def test_truncations_ascend_and_regulators_keep_their_order(load, sizes):
    config = load(f"delta_max: {sizes}\nregulator: [matched, goldilocks, matched]").as_config()
    assert (config["delta_max"], config["regulator"]) == ((12, 16, 20), ("matched", "goldilocks"))


@pytest.mark.parametrize(
    "section",
    [
        "eta: RANGE",
        "converged: {eta: RANGE}",
        "structure_factor: {omega: [RANGE, 3]}",
        "form_factors:\n  s: RANGE",
    ],
)
def test_a_range_with_colons_is_the_range_with_keys(load, section):
    with_keys = load(section.replace("RANGE", "{start: -5, stop: 0, step: 0.1}"))
    assert load(section.replace("RANGE", "-5:0:0.1")) == with_keys


def test_a_step_can_be_laid_over_a_range_with_colons(load):
    assert load("eta: 0:-1:0.5", eta={"step": "0.25"}).eta == (0, -0.25, -0.5, -0.75, -1)


def test_a_list_with_no_spaces_is_taken_as_it_stands(load):
    assert load("equal_time: {volumes: [6,10]}\neta: [0,-1,-2.5]") == load("eta: [0, -1, -2.5]")


def test_a_range_that_snakemake_has_read_in_base_60_is_refused(tmp_path):
    text = "ising: {structure_factor: {omega: 3:14:0.1}}"
    (path := tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(IsingError, match=r"3:14:0\.1 .* quote it"):
        Request([], snakefile_files=[path]).of_module(yaml.safe_load(text)["ising"])
