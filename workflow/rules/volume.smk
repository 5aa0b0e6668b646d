# Beyond the paper: the thermodynamics of the vacuum, and the levels on a circle.

from isinglct.pipeline.fingerprint import digest

# One point of the store holds every circle at its η. So its folder is named for all that says which they are.
CIRCLES_OF_A_POINT = {name: config["finite_volume"][name] for name in ("length", "momentum", "levels")}
CIRCLES_NAME = f"/circles_{digest(CIRCLES_OF_A_POINT)}/"
FINITE_VOLUME = stage_folder("finite_volume") + CIRCLES_NAME + BLOCK + ".npz"
FINITE_VOLUME_COST = costs.finite_volume(
    len(CIRCLES_OF_A_POINT["length"]), CIRCLES_OF_A_POINT["momentum"], CIRCLES_OF_A_POINT["levels"]
)


rule finite_volume:
    """The lowest levels on every circle, extrapolated in the cutoff, for a block of η."""
    output:
        FINITE_VOLUME,
    log:
        "results/logs/finite_volume" + CIRCLES_NAME + BLOCK + ".log",
    priority: LONG
    resources:
        **memory_and_time(circle_cost(lambda: FINITE_VOLUME_COST)),
    params:
        **CIRCLES_OF_A_POINT,
        etas=etas_of_block,
    message:
        "The levels on circles, η from {wildcards.first} to {wildcards.last}"
    script:
        "../../scripts/finite_volume.py"


rule finite_volume_table:
    """The levels on each circle, and the masses to which their gaps tend on a long one."""
    input:
        circles=blocks(FINITE_VOLUME, config["finite_volume"]["eta"], FINITE_VOLUME_COST),
    output:
        "results/tables/finite_volume.csv",
        "results/tables/finite_volume_limits.csv",
    log:
        "results/logs/tables/finite_volume.log",
    localrule: True
    message:
        "The table of the levels on circles"
    script:
        "../../scripts/tables/finite_volume.py"


rule thermodynamics_table:
    """From the shipped table: the free energy and its derivatives. An η is faster to compute than to store."""
    output:
        "results/tables/thermodynamics.csv",
    log:
        "results/logs/tables/thermodynamics.log",
    localrule: True
    params:
        etas=config["thermodynamics"]["eta"],
    message:
        "The free energy and its derivatives"
    script:
        "../../scripts/tables/thermodynamics.py"
