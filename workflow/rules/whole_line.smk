# The table behind `isinglct.spectrum`. It ships with the package, and only `make line-table` remakes it.

from isinglct.whole_line import nodes

LINE_RESPONSE = stage_folder("line_response", after=[SUBSPACE]) + "/dmax{delta_max}.npz"
LINE_NODE = stage_folder("line_node", after=[LINE_RESPONSE]) + "/dmax{delta_max}/" + BLOCK + ".npz"
LINE_RESPONSE_COST = costs.prepared(nodes.DELTA_MAX).plus(costs.ladder(nodes.DELTA_MAX).times(40))


rule line_response:
    """χ/⟨σ⟩ from the largest truncations, from which the table's ⟨σ⟩ follows."""
    input:
        matrices=matrices("sigma", "mass"),
        subspaces=lambda wildcards: subspaces(wildcards.delta_max),
    output:
        LINE_RESPONSE,
    log:
        "results/logs/line_response/dmax{delta_max}.log",
    priority: LONG
    resources:
        **memory_and_time(LINE_RESPONSE_COST),
    message:
        "The susceptibility, from Δmax ≤ {wildcards.delta_max}"
    script:
        "../../scripts/line_response.py"


rule line_node:
    """The stable levels at Δmax = ∞ with that ⟨σ⟩, for a block of the table's nodes."""
    input:
        matrices=matrices("sigma", "mass"),
        subspaces=lambda wildcards: subspaces(wildcards.delta_max),
        response=LINE_RESPONSE,
    output:
        LINE_NODE,
    log:
        "results/logs/line_node/dmax{delta_max}/" + BLOCK + ".log",
    priority: LONG
    resources:
        **memory_and_time(block_cost(lambda delta_max: costs.ladder(delta_max).times(4))),
    params:
        etas=etas_of_block,
    message:
        "The table's nodes from Δmax ≤ {wildcards.delta_max}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/line_node.py"


rule line_fit:
    """Smooth functions through the nodes of both methods."""
    input:
        response=LINE_RESPONSE.format(delta_max=nodes.DELTA_MAX),
        lightcone=blocks(LINE_NODE, nodes.LIGHTCONE_ETAS, Cost(0.4), delta_max=nodes.DELTA_MAX),
        equal_time=equal_time_limits(nodes.EQUAL_TIME_ETAS, nodes.CUTOFF),
    output:
        "results/line/table.json",
        "results/line/vev_table.json",
    log:
        "results/logs/line_fit.log",
    localrule: True
    resources:
        **memory_and_time(Cost(60)),
    message:
        "The table of the whole line"
    script:
        "../../scripts/line_fit.py"


rule whole_line_tables:
    """From the shipped table: the η at which each level meets the threshold, and the masses on the whole line."""
    output:
        "results/tables/thresholds.csv",
        "results/tables/whole_line.csv",
    log:
        "results/logs/tables/whole_line.log",
    localrule: True
    message:
        "The thresholds, and the masses on the whole line"
    script:
        "../../scripts/tables/whole_line.py"


rule line_differences_table:
    """How far the masses of this run's two methods lie from the shipped table."""
    input:
        ladders=ladders(config["converged"]["eta"]),
        limits=equal_time_limits(**config["equal_time"]["limit"]),
    output:
        "results/tables/line_differences.csv",
    log:
        "results/logs/tables/line_differences.log",
    localrule: True
    message:
        "This run's masses against the shipped table"
    script:
        "../../scripts/tables/line_differences.py"
