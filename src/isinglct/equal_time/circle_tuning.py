"""This module holds every number of the equal-time method that was set by looking at data, not derived."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CircleTuning:
    """All but `bar_factor` enter before the fit, as priors, as noise, or in the choice of the data."""

    # The one factor on the bars of the levels. benchmarks/bars.py sets it.
    bar_factor: float = 1.75

    # Guesses for the energy at which the series in 1/cutoff sets in, for its first term, and for the strength
    # of the circle's effect on a bound state. They span what is seen between η = −2 and 1.
    onsets: tuple[float, ...] = (5, 8, 12, 18)
    first_terms: tuple[float, ...] = (1e-3, 0.01, 0.1, 1, 10)
    circle_effects: tuple[float, ...] = (30, 300)
    # The series has seven terms, and the last is also the size of the scatter about it. A heavier level holds
    # more fermions, and follows it only to the fifth.
    terms: int = 7
    terms_of_heavier: int = 5
    # The least scatter of a mass, of ⟨σ⟩ and of an amplitude, relative to the first level.
    mass_scatter: float = 3e-9
    vev_scatter: float = 5e-8
    amplitude_scatter: float = 1e-6

    # m1·R on the smaller circle. A smaller one converges faster in the cutoff, but binds the particles
    # wrongly.
    mass_times_volume: float = 22.0
    least_volume: float = 5.7
    # Beyond this η one particle is left, which fits on a circle with this smaller m1·R.
    one_particle_eta: float = 2.3
    mass_times_small_volume: float = 18.0
    # A level that decays by fewer e-folds around the smaller circle is weakly bound. Here both ways to find
    # its mass have the same bar.
    least_decay: float = 9.0
    # By more than this share, no circle moves a mass: it is the spacing of two-particle levels.
    largest_shift: float = 0.01
    # That shift differs from its leading exponential by about this share, over κR.
    roughness: float = 2.0

    # For such a level, the nearest singularity lies at p² = −m1²/4, where two particles exchange a third.
    # These guesses for the ratio of one term to the next in p²/m1² bracket that. The first term is in units
    # of m1.
    weak_ratios: tuple[float, ...] = (1.0, 2.0, 4.0, 8.0)
    weak_first_terms: tuple[float, ...] = (0.3, 1.0, 3.0)
    # That exchange moves a level by about this many m1, times exp(−m1·L/2), as seen for E8's third particle.
    exchange: float = 3.0

    # The circle shifts a meson's mass by about size · exp(−rate · (L − ℓ)), if its string is up to ℓ long.
    # Both numbers are from the fourth particle at η = 0. Above Tc no meson was seen to be longer than the
    # third.
    shift_size: float = 3.0
    shift_rate: float = 2.7
    longest_above_tc: float = 4.5
    # The closed channel of particles 1 and 2 moves δ by at most this times exp(−κL), between circles.
    closed_channel: float = 3.0


TUNED = CircleTuning()
