"""The target `paper`, the graph of it in the README, and the paper's own input."""

import re
import subprocess
import sys

import pytest

from isinglct.references.vev_series import series_vev
from project import ROOT, SMALL_CONFIG, rules_run


def test_the_target_makes_the_ten_figures_and_the_table_and_nothing_else(project):
    project.configure(SMALL_CONFIG + "sigma_vev: published")
    rules = rules_run(project.run("paper", "--dry-run"))
    assert sorted(rule[:5] for rule in rules if rule.startswith("fig")) == [
        f"fig{n:02}" for n in range(1, 11)
    ]
    assert "table1_table" in rules
    assert not [rule for rule in rules if rule.endswith("_plot")]
    assert not rules & {"ladder", "checks_table", "timing", "minimal_model", "equal_time_limit"}

    project.run("results/tables/regulator.csv")
    table = project.table("regulator")
    assert table.sigma_vev.tolist() == pytest.approx(list(map(series_vev, table.eta)), rel=1e-14)


def test_the_graph_in_the_readme_is_that_of_the_rules(project):
    graph = project.run("paper", "--rulegraph", "dot")
    command = [sys.executable, ROOT / "scripts/stage_graph.py"]
    condensed = subprocess.run(command, input=graph, capture_output=True, text=True, check=True).stdout
    assert "xi -> eigenstates" in condensed
    assert condensed == (ROOT / "docs/figures/stages.dot").read_text(encoding="utf-8")


def test_every_figure_has_a_rule_of_its_name_and_a_description(project):
    listed = project.run("--list-rules")
    for script in {path.stem for path in ROOT.glob("scripts/figures/*.py")} - {"style"}:
        assert re.search(rf"^{script} \(\S", listed, re.MULTILINE), script
