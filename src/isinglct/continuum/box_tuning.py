"""Every number of the fit above the threshold that was set by looking at data, and not derived."""

from dataclasses import dataclass


@dataclass(frozen=True)
class BoxTuning:
    """All but `bar_factor` enter before the fit, as priors, as noise, or in the choice of the data."""

    # The one factor on the bars. benchmarks/bars.py sets it.
    bar_factor: float = 1.5

    # Lower truncations add more error than information.
    lowest_truncation: int = 24
    # Below this Nφ a level's wavelength exceeds the box, and the wall's series in 1/Nφ fails.
    least_wave: float = 1.2
    # Below this `resolution`, the truncation lifts a meson past other levels.
    least_resolution: float = 2.0

    # Without the mesons' steps, δ/π at the top of the window is within 0.1 of this at every accepted η.
    phase_at_top: float = -1.7

    # The smooth part of δ is a sum of arctan(u/a) over these a. Its true poles lie beyond 0.6.
    smooth_poles: tuple[float, ...] = (0.4, 0.55, 0.8, 1.1, 1.6, 2.3, 3.2)
    # Near m1 + m2, δ varies on these scales of the closed channel's momentum, by about so much.
    closed_scales: tuple[float, ...] = (0.05, 0.15, 0.5)
    closed_prior: float = 0.3
    # The sizes of N w and of its term in 1/tan φ, from the exact phase at η = 0.
    wall_prior: float = 3.0
    threshold_wall_prior: float = 0.5
    # The ratio of one term of a series in 1/N to the next, times N: for w, and for a meson's mass. The second
    # is about the level that a meson reaches, and E8's fourth mass confirms it.
    wall_scale: float = 7.0
    meson_scale: float = 18.0
    # The N at which the factor of a soft fermion vanishes, of the same form as in `extrapolation.approach`.
    soft_scale: float = 20.0
    # The relative error of a width is about this over N².
    width_drift: float = 50.0

    # Guesses, at N = 40, of what no series holds: in δ, and in a meson's log m². The data rescale each guess.
    phase_noise: float = 1e-3
    mass_noise: float = 3e-6
    # They fall like these powers of N.
    phase_noise_power: int = 3
    mass_noise_power: int = 5
    # The same for δ where the closed channel meets the wall, and for a meson's log m² over its Airy tail.
    closed_noise: float = 0.3
    unresolved_noise: float = 3e-4
    # On circles, a guess of the scatter of a meson's mass, as a share of the shift that the circle gives it.
    shift_noise: float = 0.03
    # The fitted noise takes up any scatter, so it is the noise that must show a misfit. At this chi2_excess it is
    # 400 times its guess.
    largest_chi2_excess: float = 4.0

    # The amplitude of a density is a series of this degree. Once there have been enough terms for one zero
    # beside each meson, each is guessed to be this much smaller than the last.
    degree: int = 10
    decay: float = 0.4
    # The next meson is a pole of it. These are places for that pole, in windows beyond m1 + m2, and the
    # distance below m1 + m2 at which its term may be as large as the amplitude.
    next_poles: tuple[float, ...] = (0.0, 0.05, 0.2)
    pole_reach: float = 0.1
    # Levels above this share of the window may be that meson, and are left out.
    used_share: float = 0.96
    # Below this η the amplitude has a zero near the top of the window, where the few levels leave its sign
    # open. So the levels above this share are put in doubt, and what that changes joins the bar.
    sparse_below_eta: float = -2.0
    safe_share: float = 0.75
    # The amplitude is off by about this share over N², as the exact density at η = 0 shows.
    amplitude_drift: float = 10.0
    # A guess of its scatter at N = 40, as a share of itself and of its mean over this part of the window.
    amplitude_noise: float = 3e-3
    nearby_share: float = 0.12
    # The same for a level that the basis barely holds, over its Airy tail.
    unresolved_amplitude_noise: float = 0.5


TUNED = BoxTuning()
