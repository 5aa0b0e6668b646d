"""This module has every number of the extrapolation that was set by looking at data, and not derived."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LadderTuning:
    """These are the tuned numbers of the extrapolation to Δmax = ∞.

    Most enter the fit, as priors, as noise, or in the choice of the data. The dressing and the soft pair
    leave errors that no truncation shows, so those are added to the bar afterwards.
    """

    # The one factor on the bars. benchmarks/bars.py sets it.
    bar_factor: float = 1.0

    # Guesses for the ratio of one term to the next times Δmax, and for the first. They span all levels seen.
    term_ratios: tuple[float, ...] = (1.5, 2.5, 4, 7, 11)
    first_terms: tuple[float, ...] = (0.03, 0.2, 1.3, 8, 50)
    # How many powers of 1/Δmax go with 1, with one soft fermion or the offset, and with a logarithm or two.
    term_counts: tuple[int, int, int] = (7, 4, 2)
    # The Δmax at which a soft fermion's factor and the logarithm vanish, to keep the terms apart.
    soft_scale: float = 8.0
    log_scale: float = 20.0
    log_strength: float = 0.6
    # Guesses for the wiggle that four-fermion states leave at Δmax = 36, and for the power of its fall.
    wiggles: tuple[float, ...] = (1e-12, 2e-11, 4e-10, 8e-9, 1.6e-7, 3e-6, 6e-5)
    wiggle_powers: tuple[float, ...] = (5, 13)

    # The prior of the offset, over s². The fitted offsets are about a tenth of it.
    offset_prior: float = 4.0
    # Below this |s| no fit can tell the offset from the limit, so it is interpolated.
    smallest_fitted_exponent: float = 0.02
    # At s = 0 the response is exact at every Δmax, so the priors of its series shrink like s². These are
    # their sizes over s², and the floor of the second, which is for the terms of the offset.
    response_prior: float = 0.3
    softness_prior: float = 30.0
    softness_floor: float = 0.03

    # A loose pair moves m² by size/Δmax² · exp(−decay · κ Δmax), as seen for E8's third particle. An overlap
    # moves 1/κ² times more, down to the least κ.
    threshold_size: float = 8.0
    threshold_decay: float = 1.3
    least_binding: float = 0.03
    # A weakly bound level follows the series only once κ·Δmax exceeds about this. Below, it is flagged.
    resolved_binding: float = 8.0
    # (m²/4m1² − 1) Δmax² is about 4 for a level that is just leaving the spectrum, and over 13 for the
    # continuum's edge. A level below this value is fitted.
    too_near_to_tell: float = 6.0

    # A meson's wave function has an Airy tail beyond the basis. It moves m² by the first number times the
    # tail squared, and by the second times the tail and the screening. An overlap moves the third times more.
    tail_squared: float = 0.01
    tail_screened: float = 0.3
    tail_in_overlaps: float = 30.0
    # Its dressing of four fermions reaches further, and enters the basis unevenly. That moves m² by the
    # screening times (`reach`/Δmax) to this power.
    dressing_power: float = 6.0
    # The screening of the string measures how much states of four fermions matter. Near Tc it saturates here.
    full_screening: float = 0.01
    # Below the first `resolution` a meson has barely entered the basis, and is not fitted there.
    # At the second its tail is down to 3%, so the basis would have bound it if it were stable.
    least_resolution: float = 0.5
    full_resolution: float = 3.0

    # What the eigensolver leaves in an overlap, over its residual.
    residual_in_overlaps: float = 3e-5
    # An overlap may pass through zero, but its errors keep about this share of those of the lightest level.
    least_size: float = 0.3

    # Above Tc, the size of the term of two soft fermions in m² of the lightest level and of the others. They
    # are from equal time between η = 0.5 and 1.
    soft_pair_in_lightest: float = 0.75
    soft_pair_in_others: float = 25.0
    # The dressing and the soft pair move an overlap this many times more than m².
    unseen_in_overlaps: float = 3.0

    # In a minimal model, |d log c_i/d log Δmax| stays below the first for a particle, and exceeds the second
    # in a continuum.
    particle_slope: float = 0.1
    continuum_slope: float = 0.9
    # The series begins with 1/Δmax². A level that converges clearly more slowly does not follow it.
    slowest_in_series: float = 1.8
    slowest_power: float = 0.1


TUNED = LadderTuning()
