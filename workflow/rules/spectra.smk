# Beyond the paper: what σ and ε create from the vacuum. These sums need every level.

SPECTRA = config["spectra"]
# ε feels ξ far more than a mass does, so these tables always use the matched regulator.
SPECTRA_STATES = sweep(
    EIGENSTATES, SPECTRA["eta"], SPECTRA["delta_max"], levels="all", vev="computed", regulator="matched"
)
SPECTRA_COST = costs.rows(len(SPECTRA["eta"]) * 30 * state_count(SPECTRA["delta_max"]))


rule amplitudes_table:
    """⟨0|O|i⟩ for Θ, σ and ε."""
    input:
        eigenstates=SPECTRA_STATES,
    output:
        "results/tables/amplitudes.csv",
    log:
        "results/logs/tables/amplitudes.log",
    localrule: is_cheap(SPECTRA_COST)
    resources:
        **memory_and_time(SPECTRA_COST),
    message:
        "The amplitudes of Θ, σ and ε"
    script:
        "../../scripts/tables/amplitudes.py"


rule spectral_functions_table:
    """The smoothed spectral densities of Θ, σ and ε; and the exact one of σ at η = 0."""
    input:
        eigenstates=SPECTRA_STATES,
    output:
        "results/tables/spectral_functions.csv",
        "results/tables/e8_sigma_density.csv",
    log:
        "results/logs/tables/spectral_functions.log",
    localrule: is_cheap(SPECTRA_COST)
    resources:
        **memory_and_time(SPECTRA_COST),
    params:
        window=SPECTRA["window"],
        largest_mu=SPECTRA["largest_mu"],
    message:
        "The spectral functions of Θ, σ and ε"
    script:
        "../../scripts/tables/spectral_functions.py"


rule correlators_table:
    """The Euclidean two-point functions of Θ, σ and ε; and the whole ⟨σσ⟩, for its figure."""
    input:
        eigenstates=SPECTRA_STATES,
    output:
        "results/tables/correlators.csv",
        "results/tables/sigma_correlator.csv",
    log:
        "results/logs/tables/correlators.log",
    localrule: is_cheap(SPECTRA_COST)
    resources:
        **memory_and_time(SPECTRA_COST),
    params:
        r=log_grid(**SPECTRA["r"]),
    message:
        "The two-point functions of Θ, σ and ε"
    script:
        "../../scripts/tables/correlators.py"
