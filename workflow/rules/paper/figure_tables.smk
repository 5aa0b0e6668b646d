# The tables that exist for the sake of one of the paper's figures.

FIGURES = config["figures"]
E8_DELTA_MAX = min(DELTA_MAX, FIGURES["e8_delta_max"])
LOW_DELTA_MAX = min(DELTA_MAX, FIGURES["low_delta_max"])
LARGEST_MU = config["spectral_density"]["largest_mu"]
# Any value serves for figure 7, which depends on ⟨σ⟩/η² alone.
SCAN_VEV = 1.5
# The last digits of a power may differ between machines, and with them the name of a cached point.
VEV_SCAN_ETA = [-float(f"{math.sqrt(SCAN_VEV / ratio):.8g}") for ratio in log_grid(**FIGURES["vev_ratio"])]
WEAK_FIELD_ETA = [-float(f"{field ** (-8 / 15):.8g}") for field in log_grid(**FIGURES["weak_field"])]
# No meson is lighter than two quarks, and at η = 0 the n-th has M² ≈ 32 n.
MESON_ETA = [eta for eta in ETA if -2 * eta < LARGEST_MU]
MESON_COUNT = min(60, math.ceil(LARGEST_MU**2 / 32) + 1)

E8_COST = costs.dense_solves(FIGURE_DELTA_MAX, 2)
E8_STRESS_COST = costs.streamed(E8_DELTA_MAX)
SCAN_COST = costs.dense_solves(FIGURE_DELTA_MAX, 2 * len(FIGURES["scan_eta"])).plus(
    costs.subspace(FIGURE_DELTA_MAX)
)


rule e8_scan_table:
    """The levels at η = 0 against Δmax, beside the E8 particles."""
    input:
        matrices=matrices("sigma", "mass", delta_max=FIGURE_DELTA_MAX),
    output:
        "results/tables/e8_scan.csv",
    log:
        "results/logs/tables/e8_scan.log",
    localrule: is_cheap(E8_COST)
    threads: E8_COST.threads
    resources:
        **memory_and_time(E8_COST),
    params:
        delta_max=FIGURE_DELTA_MAX,
    message:
        "The levels at η = 0, up to Δmax = {params.delta_max}"
    script:
        "../../../scripts/tables/e8_scan.py"


rule e8_spectral_table:
    """The c-function and the spectral density at η = 0, beside the exact ones; and the exact E8 masses."""
    input:
        matrices=matrices("sigma", "mass", delta_max=FIGURE_DELTA_MAX),
        basis=matrices("basis", delta_max=FIGURE_DELTA_MAX),
    output:
        "results/tables/e8_spectral.csv",
        "results/tables/e8_masses.csv",
    log:
        "results/logs/tables/e8_spectral.log",
    localrule: is_cheap(E8_COST)
    threads: E8_COST.threads
    resources:
        **memory_and_time(E8_COST),
    params:
        delta_max=FIGURE_DELTA_MAX,
    message:
        "The spectral density at Δmax = {params.delta_max}, η = 0"
    script:
        "../../../scripts/tables/e8_spectral.py"


rule e8_form_factors_table:
    """The form factors at η = 0, beside the exact ones."""
    input:
        eigenstates=sweep(EIGENSTATES, [0], E8_DELTA_MAX),
        stress=matrices("stress", delta_max=E8_DELTA_MAX),
    output:
        "results/tables/e8_form_factors.csv",
    log:
        "results/logs/tables/e8_form_factors.log",
    localrule: is_cheap(E8_STRESS_COST)
    resources:
        **memory_and_time(E8_STRESS_COST),
    params:
        delta_max=E8_DELTA_MAX,
    message:
        "Form factors at Δmax = {params.delta_max}, η = 0"
    script:
        "../../../scripts/tables/e8_form_factors.py"


rule continuation_table:
    """The form factor F_11 at η = 0 continued to s > 0, and its poles."""
    input:
        eigenstates=sweep(EIGENSTATES, [0], E8_DELTA_MAX),
        stress=matrices("stress", delta_max=E8_DELTA_MAX),
    output:
        "results/tables/continuation.csv",
        "results/tables/poles.csv",
    log:
        "results/logs/tables/continuation.log",
    localrule: is_cheap(E8_STRESS_COST)
    resources:
        **memory_and_time(E8_STRESS_COST),
    params:
        delta_max=E8_DELTA_MAX,
    message:
        "The poles of F_11 at Δmax = {params.delta_max}, η = 0"
    script:
        "../../../scripts/tables/continuation.py"


rule truncation_scan_table:
    """The levels against Δmax with ξ held fixed, the paper's power-law fits, and our limits."""
    input:
        matrices=matrices("sigma", "mass", delta_max=FIGURE_DELTA_MAX),
        xi=sweep(XI, FIGURES["scan_eta"], FIGURE_DELTA_MAX),
    output:
        "results/tables/truncation_scan.csv",
        "results/tables/truncation_fits.csv",
        "results/tables/truncation_limits.csv",
    log:
        "results/logs/tables/truncation_scan.log",
    localrule: is_cheap(SCAN_COST)
    threads: SCAN_COST.threads
    resources:
        **memory_and_time(SCAN_COST),
    params:
        delta_max=FIGURE_DELTA_MAX,
    message:
        "The levels at fixed ξ, up to Δmax = {params.delta_max}"
    script:
        "../../../scripts/tables/truncation_scan.py"


rule low_truncation_table:
    """The lowest levels at each η, in a small basis."""
    input:
        observables=sweep(OBSERVABLES, ETA, LOW_DELTA_MAX, levels=7),
    output:
        "results/tables/low_truncation.csv",
    log:
        "results/logs/tables/low_truncation.log",
    localrule: True
    message:
        f"The spectrum at Δmax = {LOW_DELTA_MAX}"
    script:
        "../../../scripts/tables/spectrum.py"


rule vev_scan_table:
    """Mass ratios and c_i against ⟨σ⟩/η², which need no value of ⟨σ⟩(η)."""
    input:
        observables=sweep(OBSERVABLES, VEV_SCAN_ETA, FIGURE_DELTA_MAX, levels=3, vev=SCAN_VEV),
    output:
        "results/tables/vev_scan.csv",
    log:
        "results/logs/tables/vev_scan.log",
    localrule: True
    params:
        delta_max=FIGURE_DELTA_MAX,
    message:
        "The scan of ⟨σ⟩/η² at Δmax = {params.delta_max}"
    script:
        "../../../scripts/tables/vev_scan.py"


rule weak_field_table:
    """The binding energies at small h, beside McCoy and Wu's."""
    input:
        observables=sweep(OBSERVABLES, WEAK_FIELD_ETA, FIGURE_DELTA_MAX, levels=5),
    output:
        "results/tables/weak_field.csv",
    log:
        "results/logs/tables/weak_field.log",
    localrule: True
    params:
        delta_max=FIGURE_DELTA_MAX,
    message:
        "The weak-field mesons at Δmax = {params.delta_max}"
    script:
        "../../../scripts/tables/weak_field.py"


rule mesons_table:
    """The Bethe-Salpeter tower at each η."""
    input:
        mesons=mesons(MESON_ETA, MESON_COUNT),
    output:
        "results/tables/mesons.csv",
    log:
        "results/logs/tables/mesons.log",
    localrule: True
    message:
        "The table of Bethe-Salpeter mesons"
    script:
        "../../../scripts/tables/mesons.py"
