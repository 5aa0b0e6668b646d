import pytest
from hypothesis import given
from hypothesis import strategies as st

from isinglct.pipeline.config_file import DEFAULTS, overlay, read_config
from isinglct.pipeline.fingerprint import imported_files
from isinglct.pipeline.run import Run
from isinglct.pipeline.settings import validate
from isinglct.pipeline.tasks import split_into_batches
from project import ROOT

PACKAGE = ROOT / "src/isinglct"


def plan(**changes):
    settings = validate(overlay(read_config(DEFAULTS), changes))
    return Run(ROOT / "scripts", settings, {}).tasks


def of_rule(tasks, rule):
    return [task for task in tasks.by_name.values() if task.rule == rule]


def packages_used(paths):
    return {module.parent.name for path in paths for module in imported_files(path)}


@given(st.sets(st.integers(0, 10_000), min_size=2, max_size=300), st.integers(1, 50))
def test_one_more_point_leaves_the_other_batches_alone(points, size):
    etas = [-point / 100 for point in points]
    before, after = split_into_batches(etas[1:], size), split_into_batches(etas[::-1], size)
    assert sorted(eta for batch in after for eta in batch) == sorted(etas)
    assert max(map(len, after)) <= size
    assert sum(batch not in after for batch in before) <= 1


def test_ten_times_the_points_take_at_most_ten_times_the_jobs():
    def jobs(step):
        return len(plan(eta={"step": step}).by_name["regulator_table"].inputs["xi"])

    assert jobs("0.005") <= 10 * jobs("0.05")


def test_equal_time_does_not_depend_on_the_lightcone_settings():
    tables = [
        tasks.by_name["equal_time_table"]
        for tasks in (plan(), plan(delta_max=20, eta=-1, regulator="matched"))
    ]
    assert tables[0].description == tables[1].description


def test_large_runs_split_sigma_and_never_diagonalize_in_full():
    tasks = plan(delta_max=72)
    assert len(of_rule(tasks, "sigma_shard")) > 4
    assert all(
        task.options["levels"] != "all"
        for task in of_rule(tasks, "eigenstates")
        if task.options["delta_max"] > 48
    )


def test_retries_ask_for_more():
    cost = of_rule(plan(delta_max=64), "sigma")[0].cost
    assert cost.peak_megabytes < cost.mem_mb(1) < cost.mem_mb(2)
    assert cost.runtime_minutes(1) < cost.runtime_minutes(2)


@pytest.mark.parametrize("package", ["references", "exact", "equal_time"])
def test_independent_methods_import_nothing_of_the_lightcone_core(package):
    used = packages_used((PACKAGE / package).glob("*.py"))
    assert package in used
    assert not used & {"lightcone", "observables"}


def test_figures_compute_no_physics():
    assert packages_used((ROOT / "scripts/figures").glob("*.py")) == {"figures"}


def test_the_figures_lower_truncations_are_slices():
    tasks = plan(delta_max=48)
    assert {task.options["delta_max"] for task in of_rule(tasks, "xi")} == {14, 26, 48}
    assert [len(of_rule(tasks, rule)) for rule in ("basis", "sigma", "mass", "stress")] == [1, 1, 1, 1]
