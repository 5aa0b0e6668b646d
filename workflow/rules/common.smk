# What all rules share: names in the store, blocks of η, and resources.

import math

from isinglct.checks import plan
from isinglct.lightcone.counting import state_count
from isinglct.pipeline import costs
from isinglct.pipeline.blocks import block_name, named_block, split_by_grids, split_into_blocks
from isinglct.pipeline.costs import Cost
from isinglct.pipeline.paths import VERDICTS
from isinglct.pipeline.spelling import log_grid
from isinglct.pipeline.stages import declare_stage


def as_list(setting):
    """Return a setting that has one value or several as a list."""
    return list(setting) if isinstance(setting, list | tuple | range) else [setting]


SCRIPTS = HOME / "scripts"
# spectrum.csv and regulator.csv hold every combination of these.
EVERY_DELTA_MAX = as_list(config["delta_max"])
EVERY_REGULATOR = as_list(config["regulator"])
# All other tables, and the figures, use these.
DELTA_MAX = max(EVERY_DELTA_MAX)
REGULATOR = EVERY_REGULATOR[0]
# What needs every level is not worth a larger truncation than this.
FIGURE_DELTA_MAX = min(DELTA_MAX, config["figures"]["largest_delta_max"])
# The priority of long jobs and of those that they wait for. The short ones then keep all cores busy to the end.
LONG = 1
BLOCK = "eta{first}to{last}_{grid}"


wildcard_constraints:
    delta_max=r"\d+",
    grid="[0-9a-f]+",
    first=r"-?[\d.]+(e[-+]\d+)?",
    last=r"-?[\d.]+(e[-+]\d+)?",


def stage_folder(stage, after=()):
    """Return a folder that is named for the code of a stage and of those before it, and so is never stale."""
    return declare_stage(stage, RUN.fingerprint(SCRIPTS / f"{stage}.py"), after)


def blocks(pattern, etas, point_cost, shared=(), **wildcards):
    """Return the files of a stage that hold these η. Each is one job of about `jobs.batch_seconds`.

    `shared` are all the grids that use the stage. No block straddles them, so no two jobs solve one η at once.
    """
    files = []
    size = config["jobs"]["batch_seconds"] / point_cost.seconds
    for part in split_by_grids(etas, shared):
        for block in split_into_blocks(part, size):
            files += expand(pattern, **block_name(block), **wildcards)
    return files


def etas_of_block(wildcards):
    return named_block(wildcards.grid)


def cost_of(cost, wildcards):
    return cost(wildcards) if callable(cost) else cost


def at_delta_max(cost):
    """Return a cost as a function of the wildcards, given it as a function of Δmax."""
    return lambda wildcards: cost(int(wildcards.delta_max))


def block_cost(point_cost):
    """Return the cost of a block as a function of the wildcards, from that of one η as a function of Δmax."""

    def cost(wildcards):
        delta_max = int(wildcards.delta_max)
        points = point_cost(delta_max).times(len(etas_of_block(wildcards)))
        return costs.prepared(delta_max).plus(points)

    return cost


def circle_cost(point_cost, *labels):
    """Return the same for a block that reads no matrix. The cost of one η is a function of these wildcards."""

    def cost(wildcards):
        settings = [int(wildcards[label]) for label in labels]
        return point_cost(*settings).times(len(etas_of_block(wildcards)))

    return cost


def threads_for(cost):
    return lambda wildcards: cost_of(cost, wildcards).threads


def memory_and_time(cost):
    """Return `mem_mb` and `runtime`, which grow with each retry. `cost` may depend on the wildcards."""
    return {
        "mem_mb": lambda wildcards, attempt: cost_of(cost, wildcards).mem_mb(attempt),
        "runtime": lambda wildcards, attempt, threads: cost_of(cost, wildcards).runtime_minutes(
            attempt, threads
        ),
    }


def is_cheap(cost):
    """Say whether a job may stay on a cluster's login node."""
    return cost.seconds < 30 and cost.megabytes < 1000
