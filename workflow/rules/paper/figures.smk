# The paper's ten figures. drawing.smk makes a rule for each, which runs the script of its name in scripts/figures/.

# For each rule: what its figure shows, and the tables that it reads.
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
}
DRAWING_OPTIONS = {"fig09_form_factors": {"panels": PANELS}}
