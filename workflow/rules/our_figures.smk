# The figures that are not in the paper, each drawn from tables alone.


rule magnetization_plot:
    """⟨σ⟩ and the susceptibility against η, with the error of the published series."""
    input:
        magnetization="results/tables/magnetization.csv",
        published_vev="results/tables/published_vev.csv",
    output:
        "results/figures/magnetization.pdf",
        report(
            "results/figures/magnetization.png",
            caption="../report/magnetization_plot.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/magnetization.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing magnetization"
    script:
        "../../scripts/figures/magnetization_plot.py"


rule phases_plot:
    """The masses on the whole line, and how far this run's two methods differ from them."""
    input:
        whole_line="results/tables/whole_line.csv",
        thresholds="results/tables/thresholds.csv",
        line_differences="results/tables/line_differences.csv",
    output:
        "results/figures/phases.pdf",
        report("results/figures/phases.png", caption="../report/phases_plot.rst", category="Figures"),
    log:
        "results/logs/figures/phases.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing phases"
    script:
        "../../scripts/figures/phases_plot.py"


rule phase_shifts_plot:
    """The phase shift against the energy, with the exact curve and the equal-time points."""
    input:
        phase_shifts="results/tables/phase_shifts.csv",
        phase_references="results/tables/phase_references.csv",
    output:
        "results/figures/phase_shifts.pdf",
        report(
            "results/figures/phase_shifts.png", caption="../report/phase_shifts_plot.rst", category="Figures"
        ),
    log:
        "results/logs/figures/phase_shifts.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing phase_shifts"
    script:
        "../../scripts/figures/phase_shifts_plot.py"


rule resonances_plot:
    """Each resonance's mass and width against η."""
    input:
        resonance_tracks="results/tables/resonance_tracks.csv",
    output:
        "results/figures/resonances.pdf",
        report("results/figures/resonances.png", caption="../report/resonances_plot.rst", category="Figures"),
    log:
        "results/logs/figures/resonances.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing resonances"
    script:
        "../../scripts/figures/resonances_plot.py"


rule sigma_spectrum_plot:
    """The spectral function of σ at several η, with the E8 particles."""
    input:
        spectral_functions="results/tables/spectral_functions.csv",
        amplitudes="results/tables/amplitudes.csv",
        e8_masses="results/tables/e8_masses.csv",
        e8_sigma_density="results/tables/e8_sigma_density.csv",
    output:
        "results/figures/sigma_spectrum.pdf",
        report(
            "results/figures/sigma_spectrum.png",
            caption="../report/sigma_spectrum_plot.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/sigma_spectrum.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing sigma_spectrum"
    script:
        "../../scripts/figures/sigma_spectrum_plot.py"


rule sigma_correlator_plot:
    """⟨σσ⟩ against distance, with its short-distance limit."""
    input:
        sigma_correlator="results/tables/sigma_correlator.csv",
    output:
        "results/figures/sigma_correlator.pdf",
        report(
            "results/figures/sigma_correlator.png",
            caption="../report/sigma_correlator_plot.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/sigma_correlator.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing sigma_correlator"
    script:
        "../../scripts/figures/sigma_correlator_plot.py"


rule minimal_models_plot:
    """The levels of the other minimal models against Δmax, and their errors."""
    input:
        minimal_models="results/tables/minimal_models.csv",
        minimal_model_scan="results/tables/minimal_model_scan.csv",
    output:
        "results/figures/minimal_models.pdf",
        report(
            "results/figures/minimal_models.png",
            caption="../report/minimal_models_plot.rst",
            category="Figures",
        ),
    log:
        "results/logs/figures/minimal_models.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing minimal_models"
    script:
        "../../scripts/figures/minimal_models_plot.py"


rule convergence_plot:
    """The errors of m1 and m2 against Δmax."""
    input:
        convergence="results/tables/convergence.csv",
    output:
        "results/figures/convergence.pdf",
        report(
            "results/figures/convergence.png", caption="../report/convergence_plot.rst", category="Figures"
        ),
    log:
        "results/logs/figures/convergence.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing convergence"
    script:
        "../../scripts/figures/convergence_plot.py"


rule timing_plot:
    """Time and memory against Δmax."""
    input:
        timing="results/benchmarks/timing.csv",
    output:
        "results/figures/timing.pdf",
        report("results/figures/timing.png", caption="../report/timing_plot.rst", category="Figures"),
    log:
        "results/logs/figures/timing.log",
    localrule: True
    resources:
        **memory_and_time(FIGURE_COST),
    message:
        "Drawing timing"
    script:
        "../../scripts/figures/timing_plot.py"
