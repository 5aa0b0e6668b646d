# Beyond the paper: the form factors at Δmax = ∞, the lightest particle's size and couplings, and the partons.

from isinglct.particles import ranges as particle_ranges

PARTICLES = config["particles"]
TRANSFERS = "/dmax{delta_max}/levels{pairs}/s{transfers}/"
LIGHTCONE_PARTICLE = stage_folder("lightcone_particle", after=[SUBSPACE, STRESS]) + TRANSFERS + BLOCK + ".npz"
CIRCLE_PARTICLE = stage_folder("circle_particle") + "/" + BLOCK + ".npz"
LIGHTCONE_PARTICLE_ETA = [eta for eta in PARTICLES["eta"] if particle_ranges.method_at(eta) == "lightcone"]
CIRCLE_PARTICLE_ETA = [eta for eta in PARTICLES["eta"] if particle_ranges.method_at(eta) == "equal_time"]
PARTONS_COST = costs.soft_fermion(SPECTRA["delta_max"]).plus(SPECTRA_COST)


def lightcone_particles(eta, s, levels):
    """Return the files with the lightcone's form factors at these η and s, among so many levels."""
    size = particle_ranges.DELTA_MAX
    transfers = block_name(list(s))["grid"]
    cost = costs.lightcone_particle(size, len(s), levels)
    return blocks(LIGHTCONE_PARTICLE, eta, cost, delta_max=size, pairs=levels, transfers=transfers)


def circle_particles(eta):
    """Return the files with F_11 from equal time at these η."""
    grids = [plan.CIRCLE_PARTICLE_ETAS, CIRCLE_PARTICLE_ETA, PARTICLES["equal_time_eta"]]
    return blocks(CIRCLE_PARTICLE, eta, costs.CIRCLE_PARTICLE, grids)


def lightcone_particle_cost(wildcards):
    """Return the cost of one block of the lightcone's form factors."""
    count = len(named_block(wildcards.transfers))
    return block_cost(lambda size: costs.lightcone_particle(size, count, int(wildcards.pairs)))(wildcards)


rule lightcone_particle:
    """Extrapolate the form factors in Δmax, and continue F_11 to its poles, for a block of η."""
    input:
        matrices=matrices("sigma", "mass"),
        stress=matrices("stress"),
        subspaces=lambda wildcards: subspaces(wildcards.delta_max),
    output:
        LIGHTCONE_PARTICLE,
    log:
        "results/logs/lightcone_particle" + TRANSFERS + BLOCK + ".log",
    priority: LONG
    resources:
        **memory_and_time(lightcone_particle_cost),
    params:
        etas=etas_of_block,
        s=lambda wildcards: named_block(wildcards.transfers),
    message:
        "Form factors from Δmax ≤ {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/lightcone_particle.py"


rule circle_particle:
    """Find F_11 from equal time, at the momenta of a circle, for a block of η."""
    output:
        CIRCLE_PARTICLE,
    log:
        "results/logs/circle_particle/" + BLOCK + ".log",
    priority: LONG
    resources:
        **memory_and_time(circle_cost(lambda: costs.CIRCLE_PARTICLE)),
    params:
        etas=etas_of_block,
    message:
        "F_11 on a circle, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/circle_particle.py"


rule particles_table:
    """Tabulate the form factors at Δmax = ∞, the lightest particle, and the points of equal time."""
    input:
        lightcone=lightcone_particles(LIGHTCONE_PARTICLE_ETA, PARTICLES["s"], PARTICLES["levels"]),
        circles=circle_particles(CIRCLE_PARTICLE_ETA),
        compared=circle_particles(PARTICLES["equal_time_eta"]),
    output:
        "results/tables/converged_form_factors.csv",
        "results/tables/lightest_particle.csv",
        "results/tables/circle_form_factors.csv",
    log:
        "results/logs/tables/particles.log",
    localrule: True
    resources:
        **memory_and_time(costs.rows(len(PARTICLES["eta"]) * len(PARTICLES["s"]) * PARTICLES["levels"] ** 2)),
    params:
        s=PARTICLES["s"],
    message:
        "The tables of the form factors at Δmax = ∞ and of the lightest particle"
    script:
        "../../scripts/tables/particles.py"


rule partons_table:
    """Tabulate the distribution of the fermions' momenta in the lowest stable levels."""
    input:
        eigenstates=SPECTRA_STATES,
    output:
        "results/tables/partons.csv",
    log:
        "results/logs/tables/partons.log",
    localrule: is_cheap(PARTONS_COST)
    resources:
        **memory_and_time(PARTONS_COST),
    params:
        x=PARTICLES["x"],
    message:
        "The parton distributions"
    script:
        "../../scripts/tables/partons.py"
