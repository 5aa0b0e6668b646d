# Beyond the paper: its section 2 for other minimal models. These read no Ising matrix.

from isinglct.minimal_models.kac import Deformation

MODELS = config["minimal_models"]
MODEL_NAME = "/p{p}_q{q}_r{r}_s{s}/dmax{delta_max}"
MINIMAL_MODEL = stage_folder("minimal_model") + MODEL_NAME + ".npz"


def minimal_model(p, q, r, s, delta_max):
    """Return the files with the levels of M(p,q), deformed by the primary (r,s)."""
    return MINIMAL_MODEL.format(p=p, q=q, r=r, s=s, delta_max=delta_max)


def model_cost(wildcards):
    deformation = Deformation(*(int(wildcards[label]) for label in "pqrs"))
    return Cost(
        2 + deformation.seconds(int(wildcards.delta_max)), deformation.megabytes(int(wildcards.delta_max))
    )


rule minimal_model:
    """The matrix of one model, its levels at every second Δmax, and their extrapolation."""
    output:
        MINIMAL_MODEL,
    log:
        "results/logs/minimal_model" + MODEL_NAME + ".log",
    priority: LONG
    resources:
        **memory_and_time(model_cost),
    message:
        "M({wildcards.p},{wildcards.q}) + ({wildcards.r},{wildcards.s}) at Δmax = {wildcards.delta_max}"
    script:
        "../../scripts/minimal_model.py"


rule minimal_models_table:
    """The particles of each model at Δmax = ∞; and its levels against Δmax, for the figure."""
    input:
        models=[minimal_model(**labels, delta_max=MODELS["delta_max"]) for labels in MODELS["models"]],
    output:
        "results/tables/minimal_models.csv",
        "results/tables/minimal_model_scan.csv",
    log:
        "results/logs/tables/minimal_models.log",
    localrule: True
    message:
        "The table of minimal models"
    script:
        "../../scripts/tables/minimal_models.py"
