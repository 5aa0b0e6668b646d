# Beyond the paper: our own figures, listed as in paper/figures.smk.

DRAWINGS |= {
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
    "particles_plot": (
        "F_11 in both phases, the lightest particle's size and coupling, and the parton distributions.",
        "converged_form_factors circle_form_factors lightest_particle partons",
    ),
    "thermodynamics_plot": ("The free energy and its derivatives against η.", "thermodynamics"),
    "finite_volume_plot": (
        "The gaps on a circle against its length, with the masses to which they tend.",
        "finite_volume finite_volume_limits",
    ),
    "minimal_models_plot": (
        "The levels of the other minimal models against Δmax, and their errors.",
        "minimal_models minimal_model_scan",
    ),
    "convergence_plot": ("The errors of m1 and m2 against Δmax.", "convergence"),
    "timing_plot": ("Time and memory against Δmax.", "timing"),
}
