# The figures, each drawn from tables alone. These are figures 1 to 10 of the paper.

FIGURE_COST = Cost(5, 100)
EVERY_LEVEL_COST = FIGURE_COST.plus(costs.rows(4 * len(ETA) * state_count(FIGURE_DELTA_MAX)))


rule fig01_e8_spectrum:
    """The spectrum, the c-function and the spectral density at η = 0."""
    input:
        e8_scan="results/tables/e8_scan.csv",
        e8_spectral="results/tables/e8_spectral.csv",
        e8_masses="results/tables/e8_masses.csv",
    output:
        "results/figures/fig01_e8_spectrum.pdf",
        report(
            "results/figures/fig01_e8_spectrum.png",
            caption="../report/fig01_e8_spectrum.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/fig01_e8_spectrum.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing fig01_e8_spectrum"
    script:
        "../../scripts/figures/fig01_e8_spectrum.py"


rule fig02_e8_form_factors:
    """The form factors at η = 0, over the exact ones."""
    input:
        e8_form_factors="results/tables/e8_form_factors.csv",
    output:
        "results/figures/fig02_e8_form_factors.pdf",
        report(
            "results/figures/fig02_e8_form_factors.png",
            caption="../report/fig02_e8_form_factors.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/fig02_e8_form_factors.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing fig02_e8_form_factors"
    script:
        "../../scripts/figures/fig02_e8_form_factors.py"


rule fig03_continuation:
    """The form factor F_11 at η = 0, continued to s > 0."""
    input:
        continuation="results/tables/continuation.csv",
        poles="results/tables/poles.csv",
        e8_masses="results/tables/e8_masses.csv",
    output:
        "results/figures/fig03_continuation.pdf",
        report(
            "results/figures/fig03_continuation.png",
            caption="../report/fig03_continuation.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/fig03_continuation.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing fig03_continuation"
    script:
        "../../scripts/figures/fig03_continuation.py"


rule fig04_spectrum:
    """The spectrum against η, and against Δmax at a few η."""
    input:
        spectral_density="results/tables/spectral_density.csv",
        truncation_scan="results/tables/truncation_scan.csv",
        truncation_fits="results/tables/truncation_fits.csv",
        truncation_limits="results/tables/truncation_limits.csv",
    output:
        "results/figures/fig04_spectrum.pdf",
        report(
            "results/figures/fig04_spectrum.png", caption="../report/fig04_spectrum.rst", category="Figures"
        ),
    log:
        "results/logs/figures/fig04_spectrum.log",
    localrule: True
    resources:
        **memory_and_time(EVERY_LEVEL_COST),
    message:
        "Drawing fig04_spectrum"
    script:
        "../../scripts/figures/fig04_spectrum.py"


rule fig05_low_truncation:
    """A small lightcone basis, over the equal-time masses of both phases."""
    input:
        low_truncation="results/tables/low_truncation.csv",
        equal_time="results/tables/equal_time.csv",
    output:
        "results/figures/fig05_low_truncation.pdf",
        report(
            "results/figures/fig05_low_truncation.png",
            caption="../report/fig05_low_truncation.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/fig05_low_truncation.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing fig05_low_truncation"
    script:
        "../../scripts/figures/fig05_low_truncation.py"


rule fig06_equal_time:
    """Masses and c_i against η, from the lightcone and from boosted equal time."""
    input:
        spectrum="results/tables/spectrum.csv",
        equal_time="results/tables/equal_time.csv",
    output:
        "results/figures/fig06_equal_time.pdf",
        report(
            "results/figures/fig06_equal_time.png",
            caption="../report/fig06_equal_time.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/fig06_equal_time.log",
    localrule: True
    resources:
        **memory_and_time(EVERY_LEVEL_COST),
    message:
        "Drawing fig06_equal_time"
    script:
        "../../scripts/figures/fig06_equal_time.py"


rule fig07_vev_scan:
    """The same comparison against m2/m1, which needs no value of ⟨σ⟩."""
    input:
        vev_scan="results/tables/vev_scan.csv",
        table1="results/tables/table1.csv",
        equal_time="results/tables/equal_time.csv",
    output:
        "results/figures/fig07_vev_scan.pdf",
        report(
            "results/figures/fig07_vev_scan.png", caption="../report/fig07_vev_scan.rst", category="Figures"
        ),
    log:
        "results/logs/figures/fig07_vev_scan.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing fig07_vev_scan"
    script:
        "../../scripts/figures/fig07_vev_scan.py"


rule fig08_weak_field:
    """The mesons at small h, beside McCoy and Wu's."""
    input:
        weak_field="results/tables/weak_field.csv",
    output:
        "results/figures/fig08_weak_field.pdf",
        report(
            "results/figures/fig08_weak_field.png",
            caption="../report/fig08_weak_field.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/fig08_weak_field.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing fig08_weak_field"
    script:
        "../../scripts/figures/fig08_weak_field.py"


rule fig09_form_factors:
    """Diagonal form factors away from η = 0."""
    input:
        form_factors="results/tables/form_factors.csv",
    output:
        "results/figures/fig09_form_factors.pdf",
        report(
            "results/figures/fig09_form_factors.png",
            caption="../report/fig09_form_factors.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/fig09_form_factors.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    params:
        panels=PANELS,
    message:
        "Drawing fig09_form_factors"
    script:
        "../../scripts/figures/fig09_form_factors.py"


rule fig10_spectral_density:
    """The spectral density of Θ over η and μ, with the stable levels and the mesons."""
    input:
        spectral_density="results/tables/spectral_density.csv",
        smoothed_density="results/tables/smoothed_density.csv",
        mesons="results/tables/mesons.csv",
    output:
        "results/figures/fig10_spectral_density.pdf",
        report(
            "results/figures/fig10_spectral_density.png",
            caption="../report/fig10_spectral_density.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/fig10_spectral_density.log",
    localrule: True
    resources:
        **memory_and_time(EVERY_LEVEL_COST),
    message:
        "Drawing fig10_spectral_density"
    script:
        "../../scripts/figures/fig10_spectral_density.py"
