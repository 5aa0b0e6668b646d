# The basis, and the matrices on it. A lower truncation is a slice of these, and has no jobs of its own.


# Every rule that stores arrays takes its directives from this one.
rule basis:
    input:
        unpack(lambda wildcards: inputs_of(task_of(wildcards))),
    output:
        "results/store/basis/{name}.npz",
    log:
        "results/logs/{name}.log",
    threads: lambda wildcards: task_of(wildcards).cost.threads
    resources:
        mem_mb=lambda wildcards, attempt: task_of(wildcards).cost.mem_mb(attempt),
        runtime=lambda wildcards, attempt: task_of(wildcards).cost.runtime_minutes(attempt),
    params:
        script=lambda wildcards: task_of(wildcards).script,
    shell:
        COMMAND


# One run of Ramond states. Shards are kept until their sum is stored, so a restart skips the finished ones.
use rule basis as sigma_shard with:
    output:
        temp("results/store/sigma_shard/{name}.npz"),


# The σ matrix: the sum of its shards or, when it is small, the whole of it.
use rule basis as sigma with:
    output:
        "results/store/sigma/{name}.npz",


# The ε deformation: the finite part of the mass term, and the coefficient of its logarithm.
use rule basis as mass with:
    output:
        "results/store/mass/{name}.npz",


# The stress tensor, which only form factors need.
use rule basis as stress with:
    output:
        "results/store/stress/{name}.npz",
