"""This module chooses the truncations from which a limit is extrapolated."""

from isinglct.limits import check_converged_fits

# Four-fermion states make the error wiggle with period 4 in Δmax.
TRUNCATION_STEP = 4
_LOWEST_TRUNCATION = 12
# A level is fitted only if the three largest truncations resolve it. They span this much in Δmax.
LEAST_SPAN = 2 * TRUNCATION_STEP


def truncation_sizes(delta_max: int) -> list[int]:
    """Return the Δmax of the truncations to fit, ascending in steps of 4 from about 12 up to `delta_max`.

    A `delta_max` that is too small to extrapolate from raises an InputError.
    """
    check_converged_fits(delta_max)
    # An odd level adds no two-fermion state, and ξ* holds for even Δmax.
    largest = delta_max - delta_max % 2
    return sorted(range(largest, _LOWEST_TRUNCATION - 1, -TRUNCATION_STEP))
