# Sweeps of the independent methods. They read no lightcone matrix, and do not depend on delta_max.

MESONS = stage_folder("mesons") + "/vev_{vev}/levels_{levels}/" + BLOCK + ".npz"
SETUP = "/momentum{momentum}/cutoff{cutoff}/volume{volume}/"
EQUAL_TIME = stage_folder("equal_time") + SETUP + BLOCK + ".npz"
EQUAL_TIME_LIMIT = stage_folder("equal_time_limit") + "/cutoff{cutoff}/" + BLOCK + ".npz"
CIRCLE = "/cutoff{cutoff}/volume{volume}/"
EQUAL_TIME_PHASE = stage_folder("equal_time_phase") + CIRCLE + BLOCK + ".npz"
MESON_COST = Cost(0.05, 200)


def mesons(eta, count):
    """An input: this many Bethe-Salpeter mesons at each of these η."""
    return blocks(MESONS, eta, MESON_COST, levels=count, vev=config["sigma_vev"])


def equal_time(eta, momentum, cutoff, volume):
    """An input: the particles of one equal-time set-up at these η."""
    setup = {"momentum": momentum, "cutoff": cutoff, "volume": float(volume)}
    return blocks(EQUAL_TIME, eta, costs.equal_time(momentum, cutoff), **setup)


def equal_time_limits(eta, cutoff):
    """An input: the extrapolated rest frame at these η."""
    cost = costs.equal_time_limit(cutoff)
    return blocks(
        EQUAL_TIME_LIMIT,
        eta,
        cost,
        shared=[plan.REST_FRAME_ETAS, config["equal_time"]["limit"]["eta"]],
        cutoff=cutoff,
    )


def equal_time_phases(eta, volumes, cutoff):
    """An input: the phase shift from the rest frame's levels, at these η and on each of these circles."""
    files, cost = [], costs.equal_time_phase(cutoff)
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


def circle_cost(point_cost, *labels):
    """That of a block, from the cost of one point as a function of these wildcards."""
    return lambda wildcards: point_cost(*(int(wildcards[label]) for label in labels)).times(
        len(etas_of_block(wildcards))
    )


rule mesons:
    """The tower of the two-quark Bethe-Salpeter equation, for a block of η."""
    output:
        MESONS,
    log:
        "results/logs/mesons/vev_{vev}/levels_{levels}/" + BLOCK + ".log",
    priority: LONG
    localrule: True
    resources:
        **memory_and_time(MESON_COST),
    params:
        etas=etas_of_block,
    message:
        "Bethe-Salpeter mesons, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/mesons.py"


rule equal_time:
    """Equal-time truncation at one momentum, cutoff and volume, for a block of η."""
    output:
        EQUAL_TIME,
    log:
        "results/logs/equal_time" + SETUP + BLOCK + ".log",
    priority: LONG
    resources:
        **memory_and_time(circle_cost(costs.equal_time, "momentum", "cutoff")),
    params:
        etas=etas_of_block,
    message:
        "Equal time at momentum {wildcards.momentum}, cutoff {wildcards.cutoff}, volume {wildcards.volume},"
        " η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/equal_time.py"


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
