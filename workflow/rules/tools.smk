# Beyond the paper: the matrices under plain names, and the time that each stage takes.


rule export_matrix:
    """A matrix under a plain name, such as results/matrices/dmax24/sigma.npz."""
    input:
        stored=lambda wildcards: matrix_file(wildcards.matrix, int(wildcards.delta_max), is_exported=True),
    output:
        "results/matrices/dmax{delta_max}/{matrix}.npz",
    log:
        "results/logs/export_matrix/dmax{delta_max}/{matrix}.log",
    wildcard_constraints:
        matrix="sigma|mass|stress",
        delta_max=r"[2-9]|[1-9]\d|100",
    resources:
        **memory_and_time(at_delta_max(costs.exported)),
    message:
        "{output}"
    script:
        "../../scripts/export_matrix.py"


rule timing:
    """Each stage's time and memory on this machine. Times vary, so they stand apart from the tables."""
    output:
        "results/benchmarks/timing.csv",
    log:
        "results/logs/benchmarks/timing.log",
    priority: LONG
    localrule: True
    resources:
        **memory_and_time(costs.timing(FIGURES["timing_delta_max"])),
    params:
        sizes=sorted(FIGURES["timing_delta_max"]),
    message:
        "Timing the stages at Δmax = {params.sizes}"
    script:
        "../../scripts/timing.py"
