"""This module decides which method serves which η. The library, the rules and the manual all go by it.

Snakemake reads it at start-up, so it must not import SciPy.
"""

from enum import StrEnum
from typing import NamedTuple

from isinglct.continuum.verified import HIGHEST_ABSORBER_ETA, HIGHEST_BOX_ETA, LOWEST_ABSORBER_ETA, LOWEST_ETA


class Method(StrEnum):
    """These are the three methods above the threshold. Each value is the name of the method's folder."""

    BOX = "box"
    ABSORBER = "absorber"
    CIRCLES = "circles"


class Choice(NamedTuple):
    """This names the method that gives each result at one η. None means that none of the three does.

    Attributes:
        window: It gives the phase shift, the unsmoothed densities and the resonances of the elastic window.
        above_window: It gives the resonances above m1 + m2.
        peaks: It gives the first resonances of the shipped table of peaks. Those above the window follow.
        continuum: It gives the continuum of the structure factor. With None, the two-quark tower stands in.
    """

    window: Method | None
    above_window: Method | None
    peaks: Method | None
    continuum: Method | None


def methods_at(eta: float) -> Choice:
    """Return the method that gives each result at this η. The table in docs/resonances.md shows the same.

    >>> methods_at(0.2).window.value, methods_at(0.2).continuum.value
    ('circles', 'absorber')
    """
    box = Method.BOX
    absorber = Method.ABSORBER
    circles = Method.CIRCLES
    if eta < LOWEST_ABSORBER_ETA:
        return Choice(window=None, above_window=None, peaks=None, continuum=None)
    if eta < LOWEST_ETA:
        return Choice(window=None, above_window=absorber, peaks=absorber, continuum=absorber)
    if eta <= HIGHEST_BOX_ETA:
        return Choice(window=box, above_window=absorber, peaks=box, continuum=absorber)
    if eta <= HIGHEST_ABSORBER_ETA:
        return Choice(window=circles, above_window=absorber, peaks=circles, continuum=absorber)
    return Choice(window=circles, above_window=None, peaks=circles, continuum=circles)
