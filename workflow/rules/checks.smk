# These rules compare with the paper, with exact results and with a second method. A failed check fails the run.

from isinglct.checks import registry as check_registry

VERDICT, VERDICT_ON_TABLES = map(str, VERDICTS)
# The checks read the same files as the user's tables, unless those are too small.
CHECKS_DELTA_MAX = max(DELTA_MAX, plan.PAPER_DELTA_MAX)
CHECKS_COST = costs.streamed(CHECKS_DELTA_MAX).plus(costs.basis(CHECKS_DELTA_MAX)).plus(Cost(10, 400))
# This names the files of each input that a loader in isinglct/checks/data.py may ask for.
CHECKS_FILES = {
    "basis": matrices("basis", delta_max=CHECKS_DELTA_MAX),
    "matrices": matrices("sigma", "mass", delta_max=CHECKS_DELTA_MAX),
    "stress": matrices("stress", delta_max=CHECKS_DELTA_MAX),
    "equal_time": equal_time(plan.EQUAL_TIME_ETAS, *plan.EQUAL_TIME_SETUP),
    "rest_frame": equal_time_limits(plan.REST_FRAME_ETAS, plan.REST_FRAME_CUTOFF),
    "response": "results/tables/response.csv",
    "ladders": ladders(plan.CONVERGED_ETAS, plan.CONVERGED_DELTA_MAX),
    "eigenstates": sweep(
        EIGENSTATES, [0], plan.CONVERGED_DELTA_MAX, levels="all", vev="computed", regulator="matched"
    ),
    "lightcone_particles": lightcone_particles(plan.LIGHTCONE_PARTICLE_ETAS, plan.FORM_FACTOR_TRANSFERS, 2),
    "circle_particles": circle_particles(plan.CIRCLE_PARTICLE_ETAS),
    "windows": windows(plan.WINDOW_ETAS, plan.CONVERGED_DELTA_MAX),
    "absorbers": absorbers(plan.SUM_RULE_ETAS, plan.CONVERGED_DELTA_MAX),
    "phases": equal_time_phases(plan.PHASE_ETAS, [plan.PHASE_VOLUME], plan.PHASE_CUTOFF),
    "models": [minimal_model(*labels, plan.MODEL_DELTA_MAX) for labels in plan.MODELS],
}


rule checks_table:
    """Our values beside the published and the exact ones."""
    input:
        **{name: CHECKS_FILES[name] for name in check_registry.rule_inputs()},
    output:
        "results/tables/checks.csv",
    log:
        "results/logs/tables/checks.log",
    priority: LONG
    localrule: is_cheap(CHECKS_COST)
    resources:
        **memory_and_time(CHECKS_COST),
    params:
        delta_max=CHECKS_DELTA_MAX,
    message:
        "The checks at Δmax = {params.delta_max}"
    script:
        "../../scripts/tables/checks.py"


rule verdict:
    """Fails if a check has failed. It waits for every table and figure, so that a failure costs none."""
    input:
        checks="results/tables/checks.csv",
        results=lambda _: fixed_outputs(workflow, "results/tables/", "results/figures/"),
    output:
        VERDICT,
    log:
        "results/logs/tables/verdict.log",
    localrule: True
    message:
        "The verdict of the checks"
    script:
        "../../scripts/verdict.py"


use rule verdict as verdict_on_tables with:
    input:
        checks="results/tables/checks.csv",
        results=lambda _: fixed_outputs(workflow, "results/tables/"),
    output:
        VERDICT_ON_TABLES,
    log:
        "results/logs/tables/verdict_on_tables.log",
