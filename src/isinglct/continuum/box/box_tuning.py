"""This module holds the numbers of the box that were set by looking at data, and not derived.

Those that the box shares with the circles, such as the factor on the bars, are in fit_tuning.py.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class BoxTuning:
    """All of these enter before the fit, as priors, as noise, or in the choice of the data."""

    # Lower truncations add more error than information.
    lowest_truncation: int = 24
    # Below this Nφ a level's wavelength exceeds the box, and the boundary's series in 1/Nφ fails.
    least_wave: float = 1.2
    # Below this `resolution`, the truncation lifts a meson past other levels.
    least_resolution: float = 2.0

    # Without the mesons' steps, δ/π at the top of the window is within 0.1 of this at every accepted η.
    phase_at_top: float = -1.7

    # The sizes of N w and of its term in 1/tan φ, from the exact phase at η = 0.
    boundary_prior: float = 3.0
    threshold_boundary_prior: float = 0.5
    # The ratio of one term of a series in 1/N to the next, times N: for w, and for a meson's mass. The second
    # is about the level that a meson reaches, and E8's fourth mass confirms it.
    boundary_scale: float = 7.0
    meson_scale: float = 18.0
    # The N at which the factor of a soft fermion vanishes, of the same form as in `extrapolation.approach`.
    soft_scale: float = 20.0
    # The relative error of a width is about this over N².
    width_drift: float = 50.0
    # The amplitude of a density is off by about this share over N², as the exact density at η = 0 shows.
    amplitude_drift: float = 10.0

    # A guess, at N = 40, of the scatter in a meson's log m² that no series holds. The data rescale it.
    mass_noise: float = 3e-6
    # The scatter in δ and that in a meson's log m² fall like these powers of N.
    phase_noise_power: int = 3
    mass_noise_power: int = 5
    # The scatter of a log m² and of an amplitude, for a level that is barely resolved, over its Airy tail.
    unresolved_noise: float = 3e-4
    unresolved_amplitude_noise: float = 0.5


TUNED = BoxTuning()
