# The two methods that the paper compares with. They read no lightcone matrix, and do not depend on delta_max.

MESONS = stage_folder("mesons") + "/vev_{vev}/levels_{levels}/" + BLOCK + ".npz"
SETUP = "/momentum{momentum}/cutoff{cutoff}/volume{volume}/"
EQUAL_TIME = stage_folder("equal_time") + SETUP + BLOCK + ".npz"
MESON_COST = Cost(0.05, 200)


def mesons(eta, count):
    """Return the files with this many Bethe-Salpeter mesons at each of these η."""
    return blocks(MESONS, eta, MESON_COST, levels=count, vev=config["sigma_vev"])


def equal_time(eta, momentum, cutoff, volume):
    """Return the files with the particles of one equal-time set-up at these η."""
    setup = {"momentum": momentum, "cutoff": cutoff, "volume": float(volume)}
    return blocks(EQUAL_TIME, eta, costs.equal_time(momentum, cutoff), **setup)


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
        "../../../scripts/mesons.py"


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
        "../../../scripts/equal_time.py"
