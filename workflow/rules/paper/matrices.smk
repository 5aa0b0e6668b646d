# The basis, and the matrices on it. A lower truncation is a slice of these, and has no jobs of its own.
# They may take hours, so no date rebuilds them: the rules use `shell:`, and the basis is `ancient`.

from isinglct.errors import UnknownSnakemakeError
from isinglct.lightcone.workload import balanced_shards
from isinglct.pipeline.stored_matrices import shards_summed, stored_files

BASIS = stage_folder("basis") + "/dmax{delta_max}.npz"
SIGMA_SHARD = stage_folder("sigma_shard", after=[BASIS]) + "/dmax{delta_max}/rows{start}to{stop}.npz"
SIGMA = stage_folder("sigma", after=[SIGMA_SHARD]) + "/dmax{delta_max}.npz"
MASS = stage_folder("mass", after=[BASIS]) + "/dmax{delta_max}.npz"
STRESS = stage_folder("stress", after=[BASIS]) + "/dmax{delta_max}.npz"
# Not a param, since moving or reinstalling the project would then rebuild the matrices.
os.environ["ISINGLCT_SCRIPTS"] = str(SCRIPTS)
MATRIX_FILES = {"basis": BASIS, "sigma": SIGMA, "mass": MASS, "stress": STRESS}
# The truncations that the config or the checks name. All others are slices of these.
BUILT_SIZES = {
    DELTA_MAX,
    plan.CONVERGED_DELTA_MAX,
    *(config[key]["delta_max"] for key in ("converged", "spectra", "continuum")),
}


def find_stored_matrices(forced_rules):
    """Note in the run's record which bases and matrices are stored. A forced rule ignores earlier releases."""
    for name, pattern in MATRIX_FILES.items():
        sources = ("basis", name, f"{name}_shard")
        is_forced = any(rule.endswith(sources) for rule in forced_rules)
        RUN.matrices[name] = stored_files(pattern, with_released=not is_forced)
    RUN.shards = {size: shards_summed(path) for size, path in RUN.matrices["sigma"].items()}


def matrix_file(name, delta_max, is_exported=False):
    """Return the smallest stored file that is large enough, or else the one that is to be built."""
    if name not in RUN.matrices:
        sys.exit(f"isinglct: {UnknownSnakemakeError()}")
    stored = RUN.matrices[name]
    if is_exported:
        to_build = delta_max
    else:
        needed = max(delta_max, DELTA_MAX)
        to_build = min((size for size in BUILT_SIZES if size >= needed), default=needed)
    large_enough = [int(size) for size in stored if int(size) >= delta_max]
    size = min(large_enough, default=to_build)
    return stored.get(str(size), MATRIX_FILES[name].format(delta_max=size))


def matrices(*names, delta_max=None):
    """Return an input with these of basis, sigma, mass and stress, at a Δmax or at that of the wildcard.

    Of several Δmax the largest is taken, since its matrices hold the others.
    """

    def files(wildcards):
        size = max(as_list(delta_max)) if delta_max else int(wildcards.delta_max)
        return [matrix_file(name, size) for name in names]

    return files


def own_basis(wildcards):
    return ancient(RUN.matrices["basis"].get(wildcards.delta_max, BASIS.format(**wildcards)))


def shards_of_sigma(wildcards):
    """Return the files whose sum is σ, or none if it is small enough for one job.

    A stored σ keeps its own, so that a change of `sigma_shards` rebuilds nothing.
    """
    if wildcards.delta_max in RUN.shards:
        return RUN.shards[wildcards.delta_max]
    delta_max = int(wildcards.delta_max)
    wanted = config["jobs"]["sigma_shards"]
    shards = balanced_shards(delta_max, costs.shard_count(delta_max) if wanted == "auto" else wanted)
    if len(shards) == 1:
        return []
    return [SIGMA_SHARD.format(delta_max=delta_max, start=rows.start, stop=rows.stop) for rows in shards]


def shard_cost(wildcards):
    return costs.sigma_shard(int(wildcards.delta_max), range(int(wildcards.start), int(wildcards.stop)))


def sigma_cost(wildcards):
    delta_max = int(wildcards.delta_max)
    shards = len(shards_of_sigma(wildcards))
    return costs.sigma_sum(delta_max, shards) if shards else costs.sigma(delta_max)


rule basis:
    """The quasi-primary states of one free fermion, up to the level Δmax."""
    output:
        BASIS,
    log:
        "results/logs/basis/dmax{delta_max}.log",
    priority: LONG
    threads: threads_for(at_delta_max(costs.basis))
    resources:
        **memory_and_time(at_delta_max(costs.basis)),
    message:
        "The basis at Δmax = {wildcards.delta_max}"
    shell:
        '{sys.executable:q} "$ISINGLCT_SCRIPTS"/basis.py {output:q} {log:q}'
        " --delta_max {wildcards.delta_max}"


rule sigma_shard:
    """One part of the sum that gives a large σ. It is kept until the sum is stored, so a restart skips it."""
    input:
        basis=own_basis,
    output:
        temp(SIGMA_SHARD),
    log:
        "results/logs/sigma_shard/dmax{delta_max}/rows{start}to{stop}.log",
    threads: threads_for(shard_cost)
    resources:
        **memory_and_time(shard_cost),
    message:
        "The σ matrix at Δmax = {wildcards.delta_max}: Ramond states {wildcards.start} to {wildcards.stop}"
    shell:
        '{sys.executable:q} "$ISINGLCT_SCRIPTS"/sigma_shard.py {output:q} {log:q}'
        " --delta_max {wildcards.delta_max}"
        " --start {wildcards.start} --stop {wildcards.stop} --basis {input.basis:q}"


rule sigma:
    """The σ deformation: the sum of its shards or, when it is small, the whole of it at once."""
    input:
        basis=own_basis,
        shards=shards_of_sigma,
    output:
        SIGMA,
    log:
        "results/logs/sigma/dmax{delta_max}.log",
    priority: LONG
    threads: threads_for(sigma_cost)
    resources:
        **memory_and_time(sigma_cost),
    message:
        "The σ matrix at Δmax = {wildcards.delta_max}"
    shell:
        '{sys.executable:q} "$ISINGLCT_SCRIPTS"/sigma.py {output:q} {log:q}'
        " --delta_max {wildcards.delta_max} --basis {input.basis:q} --shards {input.shards:q}"


rule mass:
    """The ε deformation: the finite part of the mass term, and the coefficient of its logarithm."""
    input:
        basis=own_basis,
    output:
        MASS,
    log:
        "results/logs/mass/dmax{delta_max}.log",
    priority: LONG
    threads: threads_for(at_delta_max(costs.mass))
    resources:
        **memory_and_time(at_delta_max(costs.mass)),
    message:
        "The ε matrices at Δmax = {wildcards.delta_max}"
    shell:
        '{sys.executable:q} "$ISINGLCT_SCRIPTS"/mass.py {output:q} {log:q}'
        " --delta_max {wildcards.delta_max} --basis {input.basis:q}"


rule stress:
    """The stress tensor, which only form factors need."""
    input:
        basis=own_basis,
    output:
        STRESS,
    log:
        "results/logs/stress/dmax{delta_max}.log",
    priority: LONG
    threads: threads_for(at_delta_max(costs.stress))
    resources:
        **memory_and_time(at_delta_max(costs.stress)),
    message:
        "The stress tensor at Δmax = {wildcards.delta_max}"
    shell:
        '{sys.executable:q} "$ISINGLCT_SCRIPTS"/stress.py {output:q} {log:q}'
        " --delta_max {wildcards.delta_max} --basis {input.basis:q}"
