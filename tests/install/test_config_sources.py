"""Every way to start a run from the installed wheel, with every source of settings."""

import re
import shutil

import pandas as pd
import pytest

from project import SPECTRUM, call, code_blocks, rules_run

pytestmark = [pytest.mark.install, pytest.mark.xdist_group("locked")]

MODULE = """import isinglct
{before}
module ising:
    snakefile: isinglct.snakefile()
    {config}
use rule * from ising
{after}
"""
# The Snakefile, and the Δmax, regulator and η that it stands for with no flag.
STARTS = {
    "snakemake": ("import isinglct\ninclude: isinglct.snakefile()", (12, "matched", -1)),
    "isinglct run": (None, (12, "matched", -1)),
    "module": (MODULE.format(before="", config="", after=""), (12, "matched", -1)),
    "module with config": (MODULE.format(before="", config="config: config", after=""), (12, "matched", -1)),
    "module with configfile": (
        MODULE.format(before='configfile: workflow.basedir + "/own.yaml"', config="config: config", after=""),
        (10, "matched", -1),
    ),
    "module with a dict": (
        MODULE.format(before="", config='config: {"delta_max": 8, "eta": -5}', after=""),
        (8, "goldilocks", -5),
    ),
}
# The flags, and which of those three they replace.
FLAGS = {
    "": {},
    "--directory out": {},
    "--config delta_max=14": {0: 14},
    "--configfile extra.yaml": {2: -3},
    "--directory out --configfile extra.yaml --config delta_max=14": {0: 14, 2: -3},
}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "config.yaml").write_text("delta_max: 12\nregulator: matched\neta: -1")
    (tmp_path / "own.yaml").write_text("delta_max: 10")
    (tmp_path / "extra.yaml").write_text("eta: -3")
    return tmp_path


def start(tools, folder, snakefile, *arguments, **options):
    if snakefile:
        (folder / "Snakefile").write_text(snakefile, encoding="utf-8")
    program = [tools / "snakemake"] if snakefile else [tools / "isinglct", "run"]
    return call(*program, "--cores", "1", *arguments, cwd=folder, **options)


@pytest.mark.parametrize("flags", FLAGS)
@pytest.mark.parametrize("way", STARTS)
def test_a_run_uses_what_was_asked_for(tools, folder, way, flags):
    snakefile, plain = STARTS[way]
    output = start(tools, folder, snakefile, SPECTRUM, "--dry-run", *flags.split())
    ((regulator, delta_max, eta),) = set(re.findall(r"The (\w+) ξ at Δmax = (\d+), η from (\S+)", output))
    assert (int(delta_max), regulator, int(eta)) == tuple((dict(enumerate(plain)) | FLAGS[flags]).values())
    assert ("config.yaml is not read" in output) == (way == "module with a dict")


@pytest.mark.parametrize("way", STARTS)
def test_a_key_that_is_not_ours_stops_the_run_or_is_named(tools, folder, way):
    has_own_keys = way in ("module", "module with a dict")
    arguments = (SPECTRUM, "--dry-run", "--config", "deltamax=14")
    output = start(tools, folder, STARTS[way][0], *arguments, succeeds=has_own_keys)
    assert ("left to your rules: deltamax" if has_own_keys else "did you mean 'delta_max'") in output


def test_a_module_may_be_used_twice_but_only_with_one_config(tools, folder):
    changed = MODULE.format(before="", config="", after="use rule xi from ising with:\n    priority: 7")
    assert "xi" in rules_run(start(tools, folder, changed, SPECTRUM, "--dry-run"))
    second = MODULE.format(before="", config='config: {"eta": -2}', after="").replace("ising:", "other:")
    second = second.replace("from ising", "from other as other_*")
    output = start(
        tools, folder, MODULE.format(before="", config="", after=second), "--dry-run", succeeds=False
    )
    assert "different configs" in output


def test_the_manuals_rule_follows_its_params_without_snakemakes_records(tools, folder):
    module, rule, script = code_blocks("docs/extending.md")[:3]
    (folder / "scripts").mkdir()
    (folder / "scripts/ratios.py").write_text(script)
    ratios = []
    for level in (2, 3):
        snakefile = module + rule.replace("level=2", f"level={level}")
        start(tools, folder, snakefile, "results/tables/ratios.csv", "--directory", "out")
        shutil.rmtree(folder / "out/.snakemake")
        ratios.append(pd.read_csv(folder / "out/results/tables/ratios.csv").ratio[0])
    masses = pd.read_csv(folder / "out" / SPECTRUM).query("eta == -2").mass.to_numpy()
    assert ratios == pytest.approx(masses[1:3] / masses[0])


def test_a_rule_whose_script_imports_the_whole_package_is_made_once(tools, folder):
    module, *_, rule, script = code_blocks("docs/extending.md")
    (folder / "scripts").mkdir()
    (folder / "scripts/dressing.py").write_text(script)
    start(tools, folder, module + rule, "results/tables/dressing.csv")
    assert "Nothing to be done" in start(tools, folder, module + rule, "results/tables/dressing.csv")
