"""One small run of every rule, and what can be asked of it afterwards."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread
from numpy.testing import assert_allclose

import isinglct
from isinglct.pipeline import store
from project import EDIT, ROOT, SMALL_CONFIG, rules_run

pytestmark = pytest.mark.slow

ONE_POINT_CONFIG = """
delta_max: 13
eta: -2
form_factors: {eta: -1, levels: 1, s: -1}
equal_time:
  eta: -2
  setups: {momentum: 3, cutoff: 11}
  volumes: 4
  rest_frame: {eta: -2, cutoff: 12, volume: 5}
  limit: {eta: 1}
converged: {eta: -2, delta_max: 32}
magnetization: {eta: -2}
spectra: {eta: -2, delta_max: 13, r: {smallest: 0.2, largest: 0.2}}
particles: {eta: 0, levels: 1, s: -1, equal_time_eta: 0.5, x: 0.5}
continuum: {eta: -0.5, equal_time: {eta: -0.5}}
structure_factor: {eta: -0.5, omega: {step: 0.5}, dispersion: {eta: -0.5, q: 1}}
thermodynamics: {eta: -2}
finite_volume: {eta: -2, length: 3, levels: 2}
minimal_models: {delta_max: 16, models: {p: 2, q: 5, r: 1, s: 2}}
figures:
  scan_eta: -2
  vev_ratio: {smallest: 1, largest: 1}
  weak_field: {smallest: 0.01, largest: 0.01}
  form_factors: {eta: -1, levels: 1}
  convergence_eta: -2
  timing_delta_max: 10
"""
IN_THE_MANUAL = {path.stem for path in ROOT.glob("docs/figures/*.png")} - {"stages"}


def test_the_run_ends_with_its_verdict_and_leaves_nothing_to_do(finished):
    checks = finished.table("checks")
    assert checks.passed.all()
    assert f"all {len(checks)} checks passed" in finished.output
    assert str(finished.folder / "results") in finished.output
    assert "Nothing to be done" in finished.run()


def test_each_check_says_what_it_rests_on_and_what_rests_on_it(finished):
    checks = finished.checks.set_index("quantity")
    tables = {path.stem for path in finished.folder.glob("results/tables/*.csv")}
    assert set(" ".join(checks.bears_on).split()) - tables == {"all"}
    assert checks.reference["phase shift at eta 0, in error bars"] == "calibrated"
    assert checks.source[checks.reference == "our_other_method"].str.contains("equal.time|sigma|box").all()


def test_a_result_records_its_machine(finished):
    receipt = json.loads((finished.folder / "results/receipts/tables/spectrum.csv.json").read_text())
    assert receipt["processor"] and receipt["blas"] and receipt["numpy"]


def test_a_circle_that_gives_no_phase_says_so(resumed):
    circle = "continuum={equal_time: {eta: 1.046, volumes: 6, cutoff: 32}}"
    output = resumed.run("results/tables/phase_references.csv", "--config", circle)
    assert "eta = 1.046 has no row at volume 6" in output


def test_the_console_reads_as_progress(finished):
    for line in (
        "config: the defaults, then config.yaml",
        "Eigenstates at Δmax = 13, η from 0 to -2",
        "(100%) done",
    ):
        assert line in finished.output
    assert "Select jobs" not in finished.output
    assert "results/store" not in finished.output


def test_each_stored_file_is_named_for_the_code_of_all_its_inputs(resumed):
    """Otherwise an edit upstream would leave cached points in place."""
    resumed.edit("scripts/basis.py")
    planned = resumed.run("--summary")
    resumed.edit("scripts/basis.py", EDIT, "")
    for path in resumed.stored():
        has_inputs = any(store.read_header(path)["provenance"]["inputs"].values())
        folder = "/".join(path.relative_to(resumed.folder).parts[:4])
        assert (folder in planned) != (has_inputs or "store/basis" in folder)


def test_tables_have_their_public_columns_and_are_documented(finished):
    for name, columns in {
        "spectrum": "delta_max eta regulator level mass c stable",
        "regulator": "delta_max eta regulator sigma_vev xi xi_source",
        "equal_time": "momentum cutoff states volume eta level mass c",
        "converged": "eta level mass mass_error c c_error",
        "magnetization": "eta sigma_vev sigma_vev_error susceptibility susceptibility_error",
        "minimal_models": "p q r s delta_max level mass mass_error c c_error flag",
        "resonances": "eta level mass mass_error width width_error flag",
        "phase_shifts": "eta rapidity mu delta delta_error rho_theta rho_theta_error rho_sigma"
        " rho_sigma_error",
        "checks": "quantity computed expected tolerance source passed",
    }.items():
        assert list(finished.table(name).columns)[: len(columns.split())] == columns.split()
    manual = (ROOT / "docs/tables.md").read_text(encoding="utf-8")
    for path in (finished.folder / "results/tables").glob("*.csv"):
        assert f"`{path.name}` | {', '.join(finished.table(path.stem).columns)} |" in manual


def test_tables_hold_the_librarys_numbers(finished, paper_size):
    state, spectrum = paper_size.truncate(13).solve(-2), finished.table("spectrum")
    assert spectrum.eta.unique().tolist() == [0, -0.5, -2]
    assert_allclose(spectrum.query("eta == -2")[["mass", "c"]].T, [state.masses, state.c], rtol=1e-9)
    assert finished.table("regulator").xi.iloc[-1] == pytest.approx(state.xi)
    pair = finished.table("form_factors").query("eta == -1 and a == 1 and b == 2")
    assert_allclose(pair.improved, paper_size.truncate(13).solve(-1).form_factor(1, 2, pair.s), atol=1e-8)
    assert_allclose(pair.error, paper_size.truncate(13).solve(-1).form_factor_error(1, 2, pair.s), rtol=1e-4)
    limits = pd.concat(
        [paper_size.truncate(32).converged(eta).to_frame() for eta in (0.5, -2)], ignore_index=True
    )
    pd.testing.assert_frame_equal(
        finished.table("converged"), limits, check_dtype=False, rtol=1e-6, atol=1e-7
    )
    assert_allclose(finished.table("magnetization").sigma_vev, isinglct.sigma_vev([1, 0, -2]), rtol=5e-5)
    matched, mixed = (
        paper_size.truncate(13).solve(-2, "matched"),
        finished.table("correlators").query("eta == -2 and first == 'sigma' and second == 'epsilon'"),
    )
    assert_allclose(
        finished.table("amplitudes").query("eta == -2").epsilon, matched.amplitudes("epsilon"), rtol=1e-7
    )
    assert_allclose(mixed.connected, matched.correlator("sigma", "epsilon", mixed.r), rtol=1e-7)
    assert finished.table("minimal_models").flag.tolist() == ["ok", "continuum", "continuum"]
    boosted = finished.table("equal_time").query("momentum == 3 and eta == -0.5")
    assert_allclose(boosted.mass, [5.09526783, 7.73210493, 9.60658989])


@pytest.mark.usefixtures("prebuilt")
def test_the_tables_above_the_threshold_are_the_librarys(finished):
    for name, function in (("resonances", isinglct.resonances), ("phase_shifts", isinglct.phase_shift)):
        ours, theirs = finished.table(name).query("eta == -0.5").reset_index(drop=True), function(-0.5)
        pd.testing.assert_frame_equal(ours, theirs, rtol=1e-3)


def test_a_further_eta_of_the_structure_factor_is_solved_only_if_asked_and_is_the_librarys(resumed, prebuilt):
    before = resumed.stored()
    target = "results/tables/structure_factor.csv"
    for source, delta_max, solved in (("shipped", None, []), ("computed", 48, [-1.3])):
        resumed.configure(
            SMALL_CONFIG.replace("eta: [0.25, 0, -5]", f"source: {source}, eta: [0.25, 0, -1.3, -5]")
        )
        resumed.run(target)
        assert resumed.solved_since(before, "*") == solved
        ours = resumed.table("structure_factor").query("eta == -1.3")
        theirs = isinglct.structure_factor(0, ours.omega, -1.3, resolution=0.53, delta_max=delta_max)
        assert_allclose(ours.s, theirs.s, rtol=1e-3, atol=1e-9)


def test_a_further_eta_above_the_threshold_is_the_only_one_solved(resumed):
    before, lines = resumed.stored(), resumed.lines("resonances")
    resumed.configure(SMALL_CONFIG.replace("continuum: {eta: [0,", "continuum: {eta: [0, -1.02,"))
    output = resumed.run("results/tables/resonances.csv")
    assert rules_run(output) == {"scattering", "absorber", "resonances_table"}
    assert resumed.solved_since(before, "*") == [-1.02, -1.02]
    assert set(lines) < set(resumed.lines("resonances"))
    assert "eta = -1.02: a level is too near 2 m1" in output


def test_every_figure_is_drawn_and_reported_with_its_caption(resumed):
    pictures = sorted((resumed.folder / "results/figures").glob("*.png"))
    assert [path.name[:5] for path in pictures if path.name[:3] == "fig"] == [
        f"fig{n:02}" for n in range(1, 11)
    ]
    assert len(pictures) == 23
    for picture in pictures:
        assert imread(picture).std() > 0.05
        assert picture.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
    resumed.run("--report", "report.html")
    report = (resumed.folder / "report.html").read_text(encoding="utf-8")
    assert all(picture.name in report for picture in pictures)
    assert "Airy zeros" in report


def test_editing_a_figure_redraws_it_alone(resumed):
    resumed.edit("scripts/figures/fig08_weak_field.py")
    assert rules_run(resumed.run()) == {"fig08_weak_field", "verdict"}


def test_one_run_carries_a_new_grid_through_to_the_figures(resumed):
    resumed.configure(SMALL_CONFIG.replace("eta: [0, -0.5, -2]", "eta: [0, -2]"))
    before = resumed.stored()
    figures = {rule[:5] for rule in rules_run(resumed.run()) if rule.startswith("fig")}
    assert figures == {"fig04", "fig05", "fig06", "fig10"}
    assert resumed.solved_since(before, "*") == []
    assert "Nothing to be done" in resumed.run()


def test_editing_physics_reruns_what_depends_on_it(resumed):
    def planned(module):
        resumed.edit(f"src/isinglct/{module}.py")
        rules = rules_run(resumed.run("--dry-run"))
        resumed.edit(f"src/isinglct/{module}.py", EDIT, "")
        return rules

    form_factors = planned("numerics/pade")
    assert {"form_factors_table", "fig09_form_factors", "checks_table"} <= form_factors
    assert not form_factors & {"sigma", "xi", "eigenstates", "spectrum_table"}
    sigma = planned("lightcone/ramond")
    assert {"sigma", "xi", "spectrum_table", "fig04_spectrum"} <= sigma
    assert not sigma & {"basis", "mass", "equal_time", "mesons"}


def test_moving_everything_recomputes_nothing(resumed):
    resumed.folder = resumed.folder.rename(resumed.folder.with_name("moved"))
    assert "Nothing to be done" in resumed.run()


def test_a_failed_check_costs_no_result_and_is_named_with_what_it_bears_on(resumed):
    resumed.edit("src/isinglct/checks/magnetization.py", "e8.magnetization()", "1.001 * e8.magnetization()")
    shutil.rmtree(resumed.folder / "results/figures")
    # Without the profile, as in a module, Snakemake stops at the first job that fails.
    output = resumed.run("--workflow-profile", "none", "--scheduler", "greedy", succeeds=False)
    assert {path.stem for path in resumed.folder.glob("results/figures/*.pdf")} == IN_THE_MANUAL
    (name,) = resumed.table("checks").query("not passed").quantity
    again = resumed.run("tables", succeeds=False), resumed.run("results/tables/checks.csv")
    for text in (output, *again):
        assert f"1 of the checks FAILED:\n  {name}: 1.27" in text
        assert "They bear on magnetization.csv, response.csv, magnetization.pdf. " in text
    assert "Nothing to be done" in again[1]


def test_a_failure_of_the_checks_alone_withdraws_the_verdict(resumed):
    verdict = resumed.folder / "results/receipts/checks_passed.txt"
    assert verdict.exists()
    resumed.edit("scripts/tables/checks.py", new="raise SystemExit(1)\n")
    resumed.edit("scripts/tables/checks.py", "    run(main)", "    pass")
    resumed.run("results/tables/checks.csv", succeeds=False)
    assert not verdict.exists()


def test_a_style_file_redraws_the_figures_and_computes_nothing(resumed):
    figure = "results/figures/fig08_weak_field.png"
    style = resumed.folder / "My Style.mplstyle"
    resumed.edit("config.yaml", new="  style: My Style.mplstyle\n")
    for colour, value in (("black", 0.0), ("0.6", 0.6)):
        style.write_text(f"figure.facecolor: {colour}")
        planned = rules_run(resumed.run("--dry-run"))
        assert {rule for rule in planned if not rule.startswith("fig") and "_plot" not in rule} == {"verdict"}
        resumed.run(figure)
        assert imread(resumed.folder / figure)[0, 0, 0] == pytest.approx(value, abs=0.01)
    style.write_text("font.size: large enough")
    assert "figures.style: cannot use My Style.mplstyle" in resumed.run(figure, succeeds=False)


def test_every_figure_is_drawn_for_grids_of_one_point(resumed):
    resumed.configure(ONE_POINT_CONFIG)
    assert "Warning" not in resumed.run("figures")
    for picture in (resumed.folder / "results/figures").glob("*.png"):
        assert imread(picture).std() > 0.05
    # The colour map is the only coloured area, and each of its two panels has a column.
    pixels = imread(resumed.folder / "results/figures/structure_factor.png")
    is_coloured = np.ptp(pixels[..., :3], axis=2) > 0.2
    assert min(half.mean() for half in np.array_split(is_coloured, 2, axis=1)) > 0.1


def test_cluster_generic_is_given_the_costly_jobs_and_what_they_need(finished):
    submitted = [line.split() for line in (finished.folder / "submitted.txt").read_text().splitlines()]
    assert {"basis", "sigma", "xi", "absorber"} <= {rule for rule, *_ in submitted}
    assert all(int(megabytes) > 200 and int(minutes) >= 5 for _, _, megabytes, minutes, *_ in submitted)
