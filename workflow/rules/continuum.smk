# Beyond the paper: the phase shift, the resonances and the structure factor.

from isinglct.continuum.verified import HIGHEST_ABSORBER_ETA, HIGHEST_BOX_ETA, PEAK_ETAS, uses_absorber

CONTINUUM, STRUCTURE = config["continuum"], config["structure_factor"]
SOFT_FERMION = stage_folder("soft_fermion", after=[BASIS]) + "/dmax{delta_max}.npz"
ABSORBER = stage_folder("absorber", after=[SIGMA, MASS, SOFT_FERMION]) + "/dmax{delta_max}/" + BLOCK + ".npz"
SCATTERING = stage_folder("scattering", after=[ABSORBER]) + "/dmax{delta_max}/" + BLOCK + ".npz"
CIRCLE_SCAN = stage_folder("circle_scan") + "/" + BLOCK + ".npz"
STRUCTURE_ETA = [*STRUCTURE["eta"], STRUCTURE["dispersion"]["eta"]]
STRUCTURE_COST = costs.structure_factor(len(STRUCTURE_ETA), len(STRUCTURE["q"]) * len(STRUCTURE["omega"]))
CONTINUUM_GRIDS = [plan.WINDOW_ETAS, plan.SUM_RULE_ETAS, CONTINUUM["eta"], STRUCTURE_ETA]


def absorbers(eta, delta_max=CONTINUUM["delta_max"], pattern=ABSORBER):
    """An input: the absorber's lines at those of these η that have any. The box's fit has the same blocks."""
    grids = [*CONTINUUM_GRIDS, [point for point in eta if point > HIGHEST_BOX_ETA]]
    return blocks(pattern, filter(uses_absorber, eta), costs.absorber(delta_max), grids, delta_max=delta_max)


def windows(eta, delta_max=CONTINUUM["delta_max"]):
    """An input: the fits of the elastic window at these η, from the box or from circles."""
    below = {point for point in eta if point <= HIGHEST_BOX_ETA}
    circles = blocks(CIRCLE_SCAN, set(eta) - below, costs.CIRCLE_SCAN, CONTINUUM_GRIDS)
    return absorbers(below, delta_max, SCATTERING) + circles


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
    """The levels in the elastic window at every even Δmax below the absorber's, and the fit of all."""
    input:
        matrices=matrices("sigma", "mass"),
        soft_fermion=SOFT_FERMION,
        absorber=ABSORBER,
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


rule circle_scan:
    """Above Tc: the equal-time levels in the elastic window on several circles, and their fit."""
    output:
        CIRCLE_SCAN,
    log:
        "results/logs/circle_scan/" + BLOCK + ".log",
    priority: LONG
    resources:
        **memory_and_time(circle_cost(lambda: costs.CIRCLE_SCAN)),
    params:
        etas=etas_of_block,
    message:
        "Scattering on circles, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/circle_scan.py"


rule absorber:
    """The continuum and its resonances, from a basis whose edge absorbs, for a block of η."""
    input:
        matrices=matrices("sigma", "mass"),
        soft_fermion=SOFT_FERMION,
    output:
        ABSORBER,
    log:
        "results/logs/absorber/dmax{delta_max}/" + BLOCK + ".log",
    priority: LONG
    resources:
        **memory_and_time(block_cost(costs.absorber)),
    params:
        etas=etas_of_block,
    message:
        "The continuum from Δmax ≤ {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/absorber.py"


rule structure_factor_table:
    """S(q, ω) at each η, and for many q at one η."""
    input:
        windows=windows([eta for eta in STRUCTURE_ETA if eta > HIGHEST_ABSORBER_ETA]),
        absorbers=absorbers(STRUCTURE_ETA),
    output:
        "results/tables/structure_factor.csv",
        "results/tables/dispersion.csv",
    log:
        "results/logs/tables/structure_factor.log",
    localrule: is_cheap(STRUCTURE_COST)
    resources:
        **memory_and_time(STRUCTURE_COST),
    params:
        settings=STRUCTURE,
    message:
        "The structure factor"
    script:
        "../../scripts/tables/structure_factor.py"


rule line_peaks:
    """The shipped table of the peaks above the threshold. Only `make line-table` asks for it."""
    input:
        windows=windows([eta for eta in PEAK_ETAS if eta > HIGHEST_BOX_ETA]),
        absorbers=absorbers(PEAK_ETAS),
    output:
        "results/line/peaks.json",
    log:
        "results/logs/line_peaks.log",
    localrule: True
    resources:
        **memory_and_time(costs.structure_factor(len(PEAK_ETAS), 0)),
    message:
        "The table of the peaks"
    script:
        "../../scripts/line_peaks.py"


rule resonances_table:
    """The mass and width of each resonance, and the phase shift and the densities in the elastic window."""
    input:
        windows=windows(CONTINUUM["eta"]),
        absorbers=absorbers(CONTINUUM["eta"]),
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
        windows=windows(CONTINUUM["eta"]),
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
