# Beyond the paper: the phase shift, the resonances and the structure factor.

from isinglct.continuum.choice import Method, methods_at
from isinglct.continuum.shipped import nodes as structure_nodes
from isinglct.continuum.verified import PEAK_ETAS

CONTINUUM = config["continuum"]
STRUCTURE = config["structure_factor"]
SOFT_FERMION = stage_folder("soft_fermion", after=[BASIS]) + "/dmax{delta_max}.npz"
ABSORBER = stage_folder("absorber", after=[SIGMA, MASS, SOFT_FERMION]) + "/dmax{delta_max}/" + BLOCK + ".npz"
SCATTERING = stage_folder("scattering", after=[ABSORBER]) + "/dmax{delta_max}/" + BLOCK + ".npz"
CIRCLE_SCAN = stage_folder("circle_scan") + "/" + BLOCK + ".npz"
# The shipped table needs no job at any η.
STRUCTURE_ETA = (
    [*STRUCTURE["eta"], STRUCTURE["dispersion"]["eta"]] if STRUCTURE["source"] == "computed" else []
)
STRUCTURE_CURVES = len(STRUCTURE["eta"]) * len(STRUCTURE["q"]) + len(STRUCTURE["dispersion"]["q"])
STRUCTURE_COST = costs.structure_factor(len(STRUCTURE_ETA), STRUCTURE_CURVES * len(STRUCTURE["omega"]))
CONTINUUM_GRIDS = [plan.WINDOW_ETAS, plan.SUM_RULE_ETAS, CONTINUUM["eta"], STRUCTURE_ETA]


def served_by(method, result, etas):
    """Return those of these η at which this method gives this result, which is a field of `methods_at`."""
    return [eta for eta in etas if getattr(methods_at(eta), result) is method]


def lightcone_blocks(pattern, etas, delta_max):
    """Return the files of the absorber or of the box that hold these η.

    The box reads the absorber's file of the same block, so both have the same blocks. None of those straddles
    the η at which the box ends.
    """
    grids = [*CONTINUUM_GRIDS, served_by(Method.CIRCLES, "window", etas)]
    return blocks(pattern, etas, costs.absorber(delta_max), grids, delta_max=delta_max)


def absorbers(eta, delta_max=CONTINUUM["delta_max"]):
    """Return the absorber's files, for those of these η at which it gives any result."""
    served = [point for point in eta if Method.ABSORBER in methods_at(point)]
    return lightcone_blocks(ABSORBER, served, delta_max)


def windows(eta, delta_max=CONTINUUM["delta_max"]):
    """Return the files with the fit of the elastic window at these η, from the box or from circles."""
    of_box = lightcone_blocks(SCATTERING, served_by(Method.BOX, "window", eta), delta_max)
    on_circles = served_by(Method.CIRCLES, "window", eta)
    return of_box + blocks(CIRCLE_SCAN, on_circles, costs.CIRCLE_SCAN, CONTINUUM_GRIDS)


rule soft_fermion:
    """Build the matrix that removes a fermion of zero momentum, for the regulator of the box."""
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
    """Solve the box at every even Δmax below the absorber's, and fit all levels in the elastic window."""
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
    """Solve several circles above Tc at equal time, and fit their levels in the elastic window."""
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
    """Find the continuum and its resonances from a basis whose boundary absorbs, for a block of η."""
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
    """Tabulate S(q, ω) at each η, and for many q at one η."""
    input:
        windows=windows(served_by(Method.CIRCLES, "continuum", STRUCTURE_ETA)),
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
    """Make the shipped table of the peaks above the threshold. Only `make line-table` asks for it."""
    input:
        windows=windows(PEAK_ETAS),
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


rule line_structure:
    """Make the shipped table of spectral weights. Only `make line-table` asks for it."""
    input:
        circles=windows(structure_nodes.CIRCLE_ETAS),
        absorbers=lightcone_blocks(ABSORBER, structure_nodes.ABSORBER_ETAS[1:], structure_nodes.DELTA_MAX),
    output:
        "results/line/table.npz",
    log:
        "results/logs/line_structure.log",
    localrule: True
    resources:
        **memory_and_time(costs.structure_factor(len(structure_nodes.ABSORBER_ETAS), 0)),
    message:
        "The table of spectral weights"
    script:
        "../../scripts/line_structure.py"


rule resonances_table:
    """Tabulate each resonance's mass and width, and the phase shift and densities in the elastic window."""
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
    """Tabulate the exact phase shift at η = 0, and that of equal time in both phases."""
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
