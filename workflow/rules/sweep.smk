# The lightcone sweep: ξ → eigenstates → observables, and the extrapolation beside them.
# A job takes a block of η. It keeps a file for each point, and solves only those that have none.

SETTINGS = "/dmax{delta_max}/{regulator}/vev_{vev}/"
LEVELS = "levels_{levels}/"
XI = stage_folder("xi", after=[SIGMA, MASS]) + SETTINGS + BLOCK + ".npz"
EIGENSTATES = stage_folder("eigenstates", after=[XI]) + SETTINGS + LEVELS + BLOCK + ".npz"
OBSERVABLES = stage_folder("observables", after=[EIGENSTATES]) + SETTINGS + LEVELS + BLOCK + ".npz"
LADDER = stage_folder("ladder", after=[SIGMA, MASS]) + "/dmax{delta_max}/" + BLOCK + ".npz"


wildcard_constraints:
    regulator="goldilocks|matched",
    vev=r"computed|[\d.]+",
    levels=r"all|stable|\d+",


def sweep(pattern, eta, delta_max=DELTA_MAX, levels="stable", vev="computed"):
    """An input: the files of XI, EIGENSTATES or OBSERVABLES for these η. A number for `vev` replaces ⟨σ⟩(η)."""
    settings = {"delta_max": delta_max, "regulator": config["regulator"], "levels": levels, "vev": vev}
    return blocks(pattern, eta, costs.xi(delta_max), **settings)


def ladders(eta, delta_max=config["converged"]["delta_max"]):
    """An input: the data of the extrapolation for these η."""
    return blocks(LADDER, eta, costs.ladder(delta_max), delta_max=delta_max)


def block_cost(point_cost):
    def cost(wildcards):
        points = point_cost(int(wildcards.delta_max)).times(len(etas_of_block(wildcards)))
        return costs.mapped(int(wildcards.delta_max)).plus(points)

    return cost


def eigenstates_cost(wildcards):
    levels = int(wildcards.levels) if wildcards.levels.isdigit() else wildcards.levels
    return block_cost(lambda delta_max: costs.solve(delta_max, levels))(wildcards)


rule xi:
    """⟨σ⟩ and the regulator ξ for a block of η."""
    input:
        matrices=matrices("sigma", "mass"),
    output:
        XI,
    log:
        "results/logs/xi" + SETTINGS + BLOCK + ".log",
    threads: threads_for(block_cost(costs.xi))
    resources:
        **memory_and_time(block_cost(costs.xi)),
    params:
        etas=etas_of_block,
    message:
        "The {wildcards.regulator} ξ at Δmax = {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/xi.py"


rule eigenstates:
    """The diagonalization of M² for a block of η."""
    input:
        matrices=matrices("sigma", "mass"),
        xi=XI,
    output:
        EIGENSTATES,
    log:
        "results/logs/eigenstates" + SETTINGS + LEVELS + BLOCK + ".log",
    threads: threads_for(eigenstates_cost)
    resources:
        **memory_and_time(eigenstates_cost),
    params:
        etas=etas_of_block,
    message:
        "Eigenstates at Δmax = {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/eigenstates.py"


rule observables:
    """Masses, c_i and spectral weights for a block of η."""
    input:
        eigenstates=EIGENSTATES,
    output:
        OBSERVABLES,
    log:
        "results/logs/observables" + SETTINGS + LEVELS + BLOCK + ".log",
    localrule: True
    resources:
        **memory_and_time(lambda wildcards: Cost(3, 0.05 * state_count(int(wildcards.delta_max)))),
    params:
        etas=etas_of_block,
    message:
        "Observables at Δmax = {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/observables.py"


rule ladder:
    """The stable levels at every fourth Δmax, from which they are extrapolated, for a block of η."""
    input:
        matrices=matrices("sigma", "mass"),
    output:
        LADDER,
    log:
        "results/logs/ladder/dmax{delta_max}/" + BLOCK + ".log",
    threads: threads_for(block_cost(costs.ladder))
    resources:
        **memory_and_time(block_cost(costs.ladder)),
    params:
        etas=etas_of_block,
    message:
        "Every fourth Δmax up to {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/ladder.py"
