"""The truncations from which a limit is extrapolated."""

from isinglct.limits import check_converged_fits

# Four-fermion states make the error wiggle with period 4 in Δmax.
TRUNCATION_STEP, _LOWEST_TRUNCATION = 4, 12
# A level is fitted only if it is resolved on three rungs, so from this far below the top.
LEAST_SPAN = 2 * TRUNCATION_STEP


def truncation_sizes(delta_max: int) -> list[int]:
    """An odd level adds no two-fermion state, and ξ* holds for even Δmax."""
    check_converged_fits(delta_max)
    return list(range(delta_max - delta_max % 2, _LOWEST_TRUNCATION - 1, -TRUNCATION_STEP))[::-1]
