"""This module holds the numbers of the elastic window's fit that were set by looking at data, not derived.

The box and the circles both use them. What only one of them needs is in its own folder.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class FitTuning:
    """All of these but `bar_factor` enter before the fit, as priors, as noise, or in the choice of data."""

    # The one factor on the bars. benchmarks/bars.py sets it.
    bar_factor: float = 1.5

    # The smooth part of δ is a sum of arctan(u/a) over these a. Its true poles lie beyond 0.6.
    smooth_poles: tuple[float, ...] = (0.4, 0.55, 0.8, 1.1, 1.6, 2.3, 3.2)
    # Near m1 + m2, δ varies on these scales of the closed channel's momentum, by about so much.
    closed_scales: tuple[float, ...] = (0.05, 0.15, 0.5)
    closed_prior: float = 0.3

    # A guess of the scatter in δ that no series holds, on a circle or at N = 40. The data rescale each guess.
    phase_noise: float = 1e-3
    # The same where the closed channel meets the boundary.
    closed_noise: float = 0.3
    # The fitted noise takes up any scatter, so it is the noise that must show a misfit. At this excess of
    # χ² it is 400 times its guess.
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
    # A guess of the amplitude's scatter, on a circle or at N = 40. It is a share of the amplitude itself,
    # and of its mean over this part of the window.
    amplitude_noise: float = 3e-3
    nearby_share: float = 0.12


TUNED = FitTuning()
