# Beyond the paper: the equal-time rest frame, extrapolated, and the phase shift that its levels give.

EQUAL_TIME_LIMIT = stage_folder("equal_time_limit") + "/cutoff{cutoff}/" + BLOCK + ".npz"
CIRCLE = "/cutoff{cutoff}/volume{volume}/"
EQUAL_TIME_PHASE = stage_folder("equal_time_phase") + CIRCLE + BLOCK + ".npz"


def equal_time_limits(eta, cutoff):
    """Return the files with the extrapolated rest frame at these η."""
    cost = costs.equal_time_limit(cutoff)
    return blocks(
        EQUAL_TIME_LIMIT,
        eta,
        cost,
        shared=[plan.REST_FRAME_ETAS, config["equal_time"]["limit"]["eta"]],
        cutoff=cutoff,
    )


def equal_time_phases(eta, volumes, cutoff):
    """Return the files with the phase shift from the rest frame's levels, at these η and on each of these circles."""
    files = []
    cost = costs.equal_time_phase(cutoff)
    for volume in map(float, volumes):
        files += blocks(
            EQUAL_TIME_PHASE,
            eta,
            cost,
            shared=[plan.PHASE_ETAS, config["continuum"]["equal_time"]["eta"]],
            cutoff=cutoff,
            volume=volume,
        )
    return files


rule equal_time_limit:
    """The equal-time rest frame on two circles, extrapolated in its cutoff and volume, for a block of η."""
    output:
        EQUAL_TIME_LIMIT,
    log:
        "results/logs/equal_time_limit/cutoff{cutoff}/" + BLOCK + ".log",
    priority: LONG
    resources:
        **memory_and_time(circle_cost(costs.equal_time_limit, "cutoff")),
    params:
        etas=etas_of_block,
    message:
        "The rest frame up to cutoff {wildcards.cutoff}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/equal_time_limit.py"


rule equal_time_phase:
    """The phase shift from the rest frame's levels on one circle, for a block of η."""
    output:
        EQUAL_TIME_PHASE,
    log:
        "results/logs/equal_time_phase" + CIRCLE + BLOCK + ".log",
    priority: LONG
    resources:
        **memory_and_time(circle_cost(costs.equal_time_phase, "cutoff")),
    params:
        etas=etas_of_block,
    message:
        "The equal-time phase at volume {wildcards.volume}, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/equal_time_phase.py"


rule equal_time_limit_table:
    """The equal-time rest frame at an infinite cutoff and volume, with error bars."""
    input:
        limits=equal_time_limits(**config["equal_time"]["limit"]),
    output:
        "results/tables/equal_time_limit.csv",
    log:
        "results/logs/tables/equal_time_limit.log",
    localrule: True
    params:
        cutoff=config["equal_time"]["limit"]["cutoff"],
    message:
        "The table of the extrapolated rest frame"
    script:
        "../../scripts/tables/equal_time_limit.py"
