"""This module has the table of regulators, which are the ways to choose the infrared cutoff ξ.

To add one, write its function in xi_conditions.py and its entry in `REGULATORS`. docs/method.md explains the
present ones. The choice of ξ at one η depends on no other η.

The config, the rules and the command line read the table as they start. So the solvers, which need SciPy, are
imported only when they are called: each entry has a small wrapper here that does so.
"""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from isinglct.errors import ConvergenceError, InputError
from isinglct.limits import SMALLEST_DELTA_MAX, checked_choice

if TYPE_CHECKING:
    from isinglct.lightcone.matrices import Matrices

# Below about 1.3 the spectrum collapses, and the regulators' conditions have false roots.
SMALLEST_XI = 2.0


class Xi(NamedTuple):
    """This is a value of ξ, with a word for where it came from.

    `source` is a regulator's name, "matched_held", "estimate", "given", or "none" (η = 0 has no ξ).
    """

    value: float
    source: str


class Regulator(NamedTuple):
    """This is one way to choose ξ.

    Attributes:
        find: The function that takes the matrices, η and ⟨σ⟩. It returns ξ, or None if it finds none. With
            another ⟨σ⟩ than ours, it gets our ⟨σ⟩ and the η that has the same η²/⟨σ⟩.
        fallback: The name of the regulator that is used in that case, or None if `find` always gives a ξ.
        smallest_delta_max: The smallest truncation that it works with.
        description: One line that says how it chooses, for help texts and error messages.
    """

    find: Callable[["Matrices", float, float], Xi | None]
    fallback: str | None
    smallest_delta_max: int
    description: str


def _goldilocks(matrices: "Matrices", eta: float, vev: float) -> Xi | None:
    from isinglct.lightcone.xi_conditions import goldilocks_xi

    return goldilocks_xi(matrices, eta, vev)


def _matched(matrices: "Matrices", eta: float, vev: float) -> Xi:
    from isinglct.lightcone.xi_conditions import matched_xi

    return matched_xi(matrices, eta, vev)


REGULATORS = {
    "goldilocks": Regulator(
        find=_goldilocks,
        fallback="matched",
        smallest_delta_max=4,
        description="the paper's, which makes m1 the same at delta_max and delta_max - 2",
    ),
    "matched": Regulator(
        find=_matched,
        fallback=None,
        smallest_delta_max=SMALLEST_DELTA_MAX,
        description="ours, which makes the lowest mass of two fermions alone exact",
    ),
}
DEFAULT_REGULATOR = "goldilocks"


def checked_regulator(name: str) -> str:
    """Return the name if it is that of a regulator, and raise an InputError if not."""
    return checked_choice("regulator", name, tuple(REGULATORS))


def check_regulator_fits(name: str, delta_max: int) -> None:
    """Raise an InputError if the regulator is unknown, or needs a larger Δmax than this."""
    regulator = REGULATORS[checked_regulator(name)]
    if delta_max >= regulator.smallest_delta_max:
        return
    fix = f"use at least {regulator.smallest_delta_max}"
    if regulator.fallback is not None:
        fix += f", or the {regulator.fallback} regulator"
    raise InputError(
        f"delta_max = {delta_max} is too small for the {name} regulator ({regulator.description}): {fix}"
    )


def find_xi(matrices: "Matrices", eta: float, vev: float, regulator: str) -> Xi:
    """Return the ξ that the named regulator chooses, or that of its fallback if it finds none.

    At η = 0 there is no ξ, and the value is NaN. An unknown name raises an InputError.
    """
    from isinglct.vacuum.magnetization import equivalent_eta, sigma_vev

    name: str | None = checked_regulator(regulator)
    if eta == 0:
        return Xi(math.nan, "none")
    # Only η²/⟨σ⟩ matters to ξ, but the ranges of the searches are written for the usual size of ⟨σ⟩.
    usual_vev = sigma_vev(eta)
    usual_eta = equivalent_eta(eta, vev)
    while name is not None:
        check_regulator_fits(name, matrices.delta_max)
        xi = REGULATORS[name].find(matrices, usual_eta, usual_vev)
        if xi is not None:
            return xi
        name = REGULATORS[name].fallback
    raise ConvergenceError(f"the {regulator} regulator finds no xi at eta = {eta:g}: use another regulator")
