# Beyond the paper: the limit Δmax → ∞ in both phases, and ⟨σ⟩ from the lightcone alone.

from isinglct.extrapolation.truncations import truncation_sizes

CONVERGED_DELTA_MAX = config["converged"]["delta_max"]
LADDER = stage_folder("ladder", after=[SUBSPACE]) + "/dmax{delta_max}/" + BLOCK + ".npz"
RESPONSE_COST = costs.prepared(plan.CONVERGED_DELTA_MAX).plus(
    costs.ladder(plan.CONVERGED_DELTA_MAX).times(40)
)
CONVERGENCE_COST = costs.prepared(CONVERGED_DELTA_MAX).plus(
    costs.ladder(CONVERGED_DELTA_MAX).times(10 * len(FIGURES["convergence_eta"]))
)


def ladders(eta, delta_max=CONVERGED_DELTA_MAX):
    """Return the files with the extrapolated levels at these η."""
    return blocks(LADDER, eta, costs.ladder(delta_max), delta_max=delta_max)


def subspaces(delta_max):
    """Return the stored subspaces for an extrapolation from this Δmax. Small ones are not worth a job."""
    return [SUBSPACE.format(delta_max=size) for size in truncation_sizes(int(delta_max)) if size >= 32]


rule ladder:
    """The stable levels at every fourth Δmax, and from them those at Δmax = ∞, for a block of η."""
    input:
        matrices=matrices("sigma", "mass"),
        subspaces=lambda wildcards: subspaces(wildcards.delta_max),
    output:
        LADDER,
    log:
        "results/logs/ladder/dmax{delta_max}/" + BLOCK + ".log",
    priority: LONG
    threads: threads_for(block_cost(costs.ladder))
    resources:
        **memory_and_time(block_cost(costs.ladder)),
    params:
        etas=etas_of_block,
    message:
        "Extrapolating from Δmax ≤ {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/ladder.py"


rule converged_table:
    """The stable levels at Δmax = ∞, with error bars."""
    input:
        ladders=ladders(config["converged"]["eta"]),
    output:
        "results/tables/converged.csv",
    log:
        "results/logs/tables/converged.log",
    localrule: True
    message:
        "The table of levels at Δmax = ∞"
    script:
        "../../scripts/tables/converged.py"


rule response_table:
    """χ/⟨σ⟩ at fixed values of the endpoint exponent. It needs no value of ⟨σ⟩, and no setting changes it."""
    input:
        matrices=matrices("sigma", "mass", delta_max=plan.CONVERGED_DELTA_MAX),
        subspaces=subspaces(plan.CONVERGED_DELTA_MAX),
    output:
        "results/tables/response.csv",
    log:
        "results/logs/tables/response.log",
    priority: LONG
    localrule: True
    resources:
        **memory_and_time(RESPONSE_COST),
    params:
        delta_max=plan.CONVERGED_DELTA_MAX,
    message:
        "The susceptibility, from Δmax ≤ {params.delta_max}"
    script:
        "../../scripts/tables/response.py"


rule magnetization_table:
    """⟨σ⟩ and the susceptibility at each η, by integrating χ/⟨σ⟩; and the published series for ⟨σ⟩."""
    input:
        response="results/tables/response.csv",
    output:
        "results/tables/magnetization.csv",
        "results/tables/published_vev.csv",
    log:
        "results/logs/tables/magnetization.log",
    localrule: True
    params:
        etas=config["magnetization"]["eta"],
    message:
        "⟨σ⟩ and the susceptibility"
    script:
        "../../scripts/tables/magnetization.py"


rule convergence_table:
    """m1 and m2 against Δmax, for both regulators and for the extrapolation."""
    input:
        matrices=matrices("sigma", "mass", delta_max=CONVERGED_DELTA_MAX),
        subspaces=subspaces(CONVERGED_DELTA_MAX),
    output:
        "results/tables/convergence.csv",
    log:
        "results/logs/tables/convergence.log",
    priority: LONG
    localrule: is_cheap(CONVERGENCE_COST)
    threads: CONVERGENCE_COST.threads
    resources:
        **memory_and_time(CONVERGENCE_COST),
    params:
        delta_max=CONVERGED_DELTA_MAX,
        etas=FIGURES["convergence_eta"],
    message:
        "The convergence of m1 and m2, up to Δmax = {params.delta_max}"
    script:
        "../../scripts/tables/convergence.py"
