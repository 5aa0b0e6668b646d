# The paper's results. Each rule NAME_table makes results/tables/NAME.csv; docs/tables.md has the columns.

ETA = config["eta"]
SWEEP = {"delta_max": EVERY_DELTA_MAX, "regulator": EVERY_REGULATOR, "levels": config["levels"]}
LEVEL_COUNTS = [
    state_count(size) if checked_levels(config["levels"], size) == "all" else 30 for size in EVERY_DELTA_MAX
]
SPECTRUM_COST = costs.rows(len(ETA) * len(EVERY_REGULATOR) * sum(LEVEL_COUNTS))
DENSITY_COST = costs.rows(len(ETA) * (state_count(FIGURE_DELTA_MAX) + 500))
# The table of form factors also holds what figure 9 shows.
PANELS = config["figures"]["form_factors"]
FORM_FACTOR_ETA = [*config["form_factors"]["eta"], *(panel["eta"] for panel in PANELS)]
FORM_FACTOR_LEVELS = set(range(1, config["form_factors"]["levels"] + 1)).union(*(p["levels"] for p in PANELS))
FORM_FACTOR_COST = costs.form_factors(DELTA_MAX, len(FORM_FACTOR_ETA))


def equal_time_setups(settings=config["equal_time"]):
    rest = settings["rest_frame"]
    files = equal_time(rest["eta"], 0, rest["cutoff"], rest["volume"])
    for setup in settings["setups"]:
        for volume in settings["volumes"]:
            files += equal_time(settings["eta"], setup["momentum"], setup["cutoff"], volume)
    return files


rule spectrum_table:
    """The levels at each Δmax, regulator and η."""
    input:
        observables=sweep(OBSERVABLES, ETA, **SWEEP),
    output:
        "results/tables/spectrum.csv",
    log:
        "results/logs/tables/spectrum.log",
    localrule: is_cheap(SPECTRUM_COST)
    resources:
        **memory_and_time(SPECTRUM_COST),
    message:
        f"The spectrum at Δmax = {', '.join(map(str, EVERY_DELTA_MAX))}"
    script:
        "../../../scripts/tables/spectrum.py"


rule regulator_table:
    """⟨σ⟩ and ξ at each Δmax, regulator and η, and any reason for caution."""
    input:
        xi=sweep(XI, ETA, **SWEEP),
    output:
        "results/tables/regulator.csv",
    log:
        "results/logs/tables/regulator.log",
    localrule: True
    message:
        f"The table of ξ at Δmax = {', '.join(map(str, EVERY_DELTA_MAX))}"
    script:
        "../../../scripts/tables/regulator.py"


rule form_factors_table:
    """The form factors of Θ between stable levels, with an estimate of their errors."""
    input:
        eigenstates=sweep(EIGENSTATES, FORM_FACTOR_ETA),
        matrices=matrices("sigma", "mass", delta_max=DELTA_MAX),
        stress=matrices("stress", delta_max=DELTA_MAX),
    output:
        "results/tables/form_factors.csv",
    log:
        "results/logs/tables/form_factors.log",
    localrule: is_cheap(FORM_FACTOR_COST)
    threads: FORM_FACTOR_COST.threads
    resources:
        **memory_and_time(FORM_FACTOR_COST),
    params:
        delta_max=DELTA_MAX,
        regulator=REGULATOR,
        levels=sorted(FORM_FACTOR_LEVELS),
        s=config["form_factors"]["s"],
    message:
        "Form factors at Δmax = {params.delta_max}"
    script:
        "../../../scripts/tables/form_factors.py"


rule spectral_density_table:
    """Every level's weight in the spectral density of Θ, and the c-function."""
    input:
        observables=sweep(OBSERVABLES, ETA, FIGURE_DELTA_MAX, levels="all"),
    output:
        "results/tables/spectral_density.csv",
    log:
        "results/logs/tables/spectral_density.log",
    localrule: is_cheap(DENSITY_COST)
    resources:
        **memory_and_time(DENSITY_COST),
    params:
        delta_max=FIGURE_DELTA_MAX,
        regulator=REGULATOR,
    message:
        "The spectral density at Δmax = {params.delta_max}"
    script:
        "../../../scripts/tables/spectral_density.py"


rule smoothed_density_table:
    """The spectral density of Θ, smoothed."""
    input:
        observables=sweep(OBSERVABLES, ETA, FIGURE_DELTA_MAX, levels="all"),
    output:
        "results/tables/smoothed_density.csv",
    log:
        "results/logs/tables/smoothed_density.log",
    localrule: is_cheap(DENSITY_COST)
    resources:
        **memory_and_time(DENSITY_COST),
    params:
        delta_max=FIGURE_DELTA_MAX,
        regulator=REGULATOR,
        window=config["spectral_density"]["window"],
        largest_mu=config["spectral_density"]["largest_mu"],
    message:
        "The smoothed spectral density at Δmax = {params.delta_max}"
    script:
        "../../../scripts/tables/smoothed_density.py"


rule equal_time_table:
    """The particles of every equal-time set-up, volume and η."""
    input:
        units=equal_time_setups(),
    output:
        "results/tables/equal_time.csv",
    log:
        "results/logs/tables/equal_time.log",
    localrule: True
    message:
        "The equal-time table"
    script:
        "../../../scripts/tables/equal_time.py"


rule table1_table:
    """The paper's table 1: the three lightest levels at η = 0, beside the exact values."""
    input:
        observables=sweep(OBSERVABLES, [0], levels=3),
    output:
        "results/tables/table1.csv",
        "results/tables/table1.tex",
    log:
        "results/logs/tables/table1.log",
    localrule: True
    params:
        delta_max=DELTA_MAX,
    message:
        "Table 1 at Δmax = {params.delta_max}, η = 0"
    script:
        "../../../scripts/tables/table1.py"
