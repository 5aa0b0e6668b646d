# The lightcone sweep: ξ → eigenstates → observables.
# A job takes a block of η. It keeps a file for each point, and solves only those that have none.

from isinglct.lightcone.regulator import REGULATORS
from isinglct.lightcone.wanted_levels import checked_levels, is_iterative

SUBSPACE = stage_folder("subspace", after=[SIGMA, MASS]) + "/dmax{delta_max}.npz"
SETTINGS = "/dmax{delta_max}/{regulator}/vev_{vev}/"
LEVELS = "levels_{levels}/"
XI = stage_folder("xi", after=[SIGMA, MASS]) + SETTINGS + BLOCK + ".npz"
EIGENSTATES = stage_folder("eigenstates", after=[XI, SUBSPACE]) + SETTINGS + LEVELS + BLOCK + ".npz"
OBSERVABLES = stage_folder("observables", after=[EIGENSTATES]) + SETTINGS + LEVELS + BLOCK + ".npz"


wildcard_constraints:
    regulator="|".join(REGULATORS),
    vev=r"computed|published|[\d.]+",
    levels=r"all|stable|\d+",


def sweep(pattern, eta, delta_max=DELTA_MAX, levels="stable", vev=config["sigma_vev"], regulator=REGULATOR):
    """Return the files of XI, EIGENSTATES or OBSERVABLES for these η, as a rule's input.

    `delta_max` and `regulator` may be lists. A number for `vev` replaces ⟨σ⟩(η).
    """
    files = []
    for size in as_list(delta_max):
        wanted = checked_levels(levels, size)
        cost = costs.xi(size).plus(costs.solve(size, wanted))
        for name in as_list(regulator):
            files += blocks(pattern, eta, cost, delta_max=size, regulator=name, levels=wanted, vev=vev)
    return files


def levels_of(wildcards):
    return int(wildcards.levels) if wildcards.levels.isdigit() else wildcards.levels


def subspace_if_used(wildcards):
    return [SUBSPACE] if is_iterative(int(wildcards.delta_max), levels_of(wildcards)) else []


def eigenstates_cost(wildcards):
    return block_cost(lambda delta_max: costs.solve(delta_max, levels_of(wildcards)))(wildcards)


rule subspace:
    """About 150 vectors that span the stable levels at every η, so that a large Δmax costs little for each."""
    input:
        matrices=lambda wildcards: ancient(matrices("sigma", "mass")(wildcards)),
    output:
        SUBSPACE,
    log:
        "results/logs/subspace/dmax{delta_max}.log",
    priority: LONG
    threads: threads_for(at_delta_max(costs.subspace))
    resources:
        **memory_and_time(at_delta_max(costs.subspace)),
    message:
        "The subspace of low states at Δmax = {wildcards.delta_max}"
    shell:
        '{sys.executable:q} "$ISINGLCT_SCRIPTS"/subspace.py {output:q} {log:q}'
        " --delta_max {wildcards.delta_max} --matrices {input.matrices:q}"


rule xi:
    """⟨σ⟩ and the regulator ξ for a block of η."""
    input:
        matrices=matrices("sigma", "mass"),
    output:
        XI,
    log:
        "results/logs/xi" + SETTINGS + BLOCK + ".log",
    priority: LONG
    threads: threads_for(block_cost(costs.xi))
    resources:
        **memory_and_time(block_cost(costs.xi)),
    params:
        etas=etas_of_block,
    message:
        "The {wildcards.regulator} ξ at Δmax = {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../../scripts/xi.py"


rule eigenstates:
    """The diagonalization of M² for a block of η."""
    input:
        matrices=matrices("sigma", "mass"),
        subspaces=subspace_if_used,
        xi=XI,
    output:
        EIGENSTATES,
    log:
        "results/logs/eigenstates" + SETTINGS + LEVELS + BLOCK + ".log",
    priority: LONG
    threads: threads_for(eigenstates_cost)
    resources:
        **memory_and_time(eigenstates_cost),
    params:
        etas=etas_of_block,
    message:
        "Eigenstates at Δmax = {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../../scripts/eigenstates.py"


rule observables:
    """Masses, c_i and spectral weights for a block of η."""
    input:
        eigenstates=EIGENSTATES,
    output:
        OBSERVABLES,
    log:
        "results/logs/observables" + SETTINGS + LEVELS + BLOCK + ".log",
    priority: LONG
    localrule: True
    resources:
        **memory_and_time(at_delta_max(lambda delta_max: Cost(3, 0.05 * state_count(delta_max)))),
    params:
        etas=etas_of_block,
    message:
        "Observables at Δmax = {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../../scripts/observables.py"
