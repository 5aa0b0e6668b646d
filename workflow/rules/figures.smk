# The figures, each drawn from tables alone by the script of its name in scripts/figures/.

# For each rule: what its figure shows, and the tables that it reads. The first ten are the paper's.
DRAWINGS = {
    "fig01_e8_spectrum": (
        "The spectrum, the c-function and the spectral density at η = 0.",
        "e8_scan e8_spectral e8_masses",
    ),
    "fig02_e8_form_factors": ("The form factors at η = 0, over the exact ones.", "e8_form_factors"),
    "fig03_continuation": (
        "The form factor F_11 at η = 0, continued to s > 0.",
        "continuation poles e8_masses",
    ),
    "fig04_spectrum": (
        "The spectrum against η, and against Δmax at a few η.",
        "spectral_density truncation_scan truncation_fits truncation_limits",
    ),
    "fig05_low_truncation": (
        "A small lightcone basis, over the equal-time masses of both phases.",
        "low_truncation equal_time",
    ),
    "fig06_equal_time": (
        "Masses and c_i against η, from the lightcone and from boosted equal time.",
        "spectrum equal_time",
    ),
    "fig07_vev_scan": (
        "The same comparison against m2/m1, which needs no value of ⟨σ⟩.",
        "vev_scan table1 equal_time",
    ),
    "fig08_weak_field": ("The mesons at small h, beside McCoy and Wu's.", "weak_field"),
    "fig09_form_factors": ("Diagonal form factors away from η = 0.", "form_factors"),
    "fig10_spectral_density": (
        "The spectral density of Θ over η and μ, with the stable levels and the mesons.",
        "spectral_density smoothed_density mesons",
    ),
    # These are not in the paper.
    "magnetization_plot": (
        "⟨σ⟩ and the susceptibility against η, with the error of the published series.",
        "magnetization published_vev",
    ),
    "phases_plot": (
        "The masses on the whole line, and how far this run's two methods differ from them.",
        "whole_line thresholds line_differences",
    ),
    "phase_shifts_plot": (
        "The phase shift against the energy, with the exact curve and the equal-time points.",
        "phase_shifts phase_references",
    ),
    "resonances_plot": ("Each resonance's mass and width against η.", "resonance_tracks"),
    "structure_factor_plot": (
        "S(0, ω) over η and ω, and S(q, ω) at one η.",
        "structure_factor dispersion whole_line",
    ),
    "sigma_spectrum_plot": (
        "The spectral function of σ at several η, with the E8 particles.",
        "spectral_functions amplitudes e8_masses e8_sigma_density",
    ),
    "sigma_correlator_plot": ("⟨σσ⟩ against distance, with its short-distance limit.", "sigma_correlator"),
    "minimal_models_plot": (
        "The levels of the other minimal models against Δmax, and their errors.",
        "minimal_models minimal_model_scan",
    ),
    "convergence_plot": ("The errors of m1 and m2 against Δmax.", "convergence"),
    "timing_plot": ("Time and memory against Δmax.", "timing"),
}
DRAWING_OPTIONS = {"fig09_form_factors": {"panels": PANELS}}
STYLE_FILES = [] if FIGURES["style"] == "none" else [FIGURES["style"]]
# Some read every level at every η.
FIGURE_COST = Cost(5, 100).plus(costs.rows(4 * len(ETA) * state_count(FIGURE_DELTA_MAX)))


def table_file(name):
    return f"results/{'benchmarks' if name == 'timing' else 'tables'}/{name}.csv"


for drawing, (shown, read) in DRAWINGS.items():
    stem = drawing.removesuffix("_plot")

    rule:
        name:
            drawing
        input:
            **{name: table_file(name) for name in read.split()},
            style=STYLE_FILES,
        output:
            f"results/figures/{stem}.pdf",
            report(f"results/figures/{stem}.png", caption=f"../report/{drawing}.rst", category="Figures"),
        log:
            f"results/logs/figures/{stem}.log",
        localrule: True
        resources:
            **memory_and_time(FIGURE_COST),
        params:
            **DRAWING_OPTIONS.get(drawing, {}),
            script=drawing,
        message:
            f"Drawing {stem}"
        script:
            "../../scripts/figures/{params.script}.py"

    describe_rule(workflow, drawing, shown)
