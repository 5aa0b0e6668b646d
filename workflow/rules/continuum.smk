# Beyond the paper: the phase shift and the resonances, from the levels above the threshold.

CONTINUUM = config["continuum"]
SOFT_FERMION = stage_folder("soft_fermion", after=[BASIS]) + "/dmax{delta_max}.npz"
SCATTERING = (
    stage_folder("scattering", after=[SIGMA, MASS, SOFT_FERMION]) + "/dmax{delta_max}/" + BLOCK + ".npz"
)


def scatterings(eta, delta_max=CONTINUUM["delta_max"]):
    """An input: the fits of the levels above the threshold at these η."""
    cost = costs.scattering(delta_max)
    return blocks(SCATTERING, eta, cost, shared=plan.CONTINUUM_ETAS, delta_max=delta_max)


rule soft_fermion:
    """The matrix that removes a fermion of zero momentum, for the regulator that knows the other fermions."""
    input:
        basis=lambda wildcards: ancient(matrices("basis")(wildcards)),
    output:
        SOFT_FERMION,
    log:
        "results/logs/soft_fermion/dmax{delta_max}.log",
    priority: LONG
    resources:
        **memory_and_time(at_delta_max(costs.soft_fermion)),
    message:
        "The soft-fermion matrix at Δmax = {wildcards.delta_max}"
    script:
        "../../scripts/soft_fermion.py"


rule scattering:
    """The levels in the elastic window at every even Δmax, and their fit, for a block of η."""
    input:
        matrices=matrices("sigma", "mass"),
        soft_fermion=SOFT_FERMION,
    output:
        SCATTERING,
    log:
        "results/logs/scattering/dmax{delta_max}/" + BLOCK + ".log",
    priority: LONG
    resources:
        **memory_and_time(block_cost(costs.scattering)),
    params:
        etas=etas_of_block,
    message:
        "Resonances from Δmax ≤ {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/scattering.py"


rule resonances_table:
    """The mass and width of each resonance, and the phase shift and the densities in the elastic window."""
    input:
        scatterings=scatterings(CONTINUUM["eta"]),
    output:
        "results/tables/resonances.csv",
        "results/tables/phase_shifts.csv",
        "results/tables/resonance_tracks.csv",
    log:
        "results/logs/tables/resonances.log",
    localrule: True
    resources:
        **memory_and_time(costs.rows(len(CONTINUUM["eta"]) * 4 / CONTINUUM["rapidity_step"])),
    params:
        rapidity_step=CONTINUUM["rapidity_step"],
    message:
        "The tables of resonances and phase shifts"
    script:
        "../../scripts/tables/resonances.py"


rule phase_references_table:
    """The exact phase shift at η = 0, and that of equal time in both phases."""
    input:
        scatterings=scatterings(CONTINUUM["eta"]),
        equal_time=equal_time_phases(**CONTINUUM["equal_time"]),
    output:
        "results/tables/phase_references.csv",
    log:
        "results/logs/tables/phase_references.log",
    localrule: True
    message:
        "The exact and the equal-time phase shifts"
    script:
        "../../scripts/tables/phase_references.py"
