"""This module computes the form factors F_ab = −⟨a|Θ|b⟩ between stable states.

The trace of the stress tensor is −Θ. With the momentum ratio 0 < X ≤ 1 and Jacobi polynomials P,

    f_ab(X)  = Σ_{h′ ≥ h−1} u^a_l u^b_l′ (−1)^(h+h′) stress_{ll′} X^(h−1) P^(2h−1,−3)_{h′−h+1}(1 − 2X)
    F_ab/2π  = f_ab(X) (m_a² − m_b² X)/(1 − X),        s = −(1 − X)(m_a² − m_b² X)/X
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial.chebyshev import chebval
from numpy.typing import ArrayLike
from scipy.fft import dct
from scipy.special import binom, eval_jacobi, poch

from isinglct.arrays import Floats
from isinglct.errors import InputError
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.lightcone.fermion_blocks import Streamed, strips_of
from isinglct.limits import is_whole, real_array
from isinglct.numerics.pade import resummed

# The basis resolves momentum ratios down to about this number over Δmax².
_RESOLUTION = 2.0
# This admits an end of the range of s that the caller computed with other rounding.
_SLACK = 1e-9


class StressElements:
    """This holds the stress tensor between stable states, summed within each pair of conformal levels.

    `sums[a, b, h, h′]` is Σ u^a_l stress_{ll′} u^b_l′, over the l of level h and the l′ of level h′. One pass
    through the matrix gives all of them, and no more than a strip of it is in memory at a time.
    """

    def __init__(
        self, delta_max: int, stress: Floats | Streamed, states: Eigenstates, count: int | None = None
    ) -> None:
        """Compute the sums for the lowest `count` stable states, or for all by default."""
        self.delta_max = delta_max
        self.masses = states.masses
        vectors = states.stable_vectors[:, :count]
        basis_size, stable_count = vectors.shape
        states_of_level = [slice(state_count(h - 1), state_count(h)) for h in range(delta_max + 1)]
        self.sums = np.zeros((stable_count, stable_count, delta_max + 1, delta_max + 1))
        for first, strip in strips_of(stress, basis_size):
            for h, rows in enumerate(states_of_level):
                # These are the rows of level h that lie in this strip.
                start = max(rows.start, first)
                stop = min(rows.stop, first + len(strip))
                if start < stop:
                    bras = vectors[start:stop].T @ strip[start - first : stop - first]
                    by_ket_level = [bras[:, columns] @ vectors[columns] for columns in states_of_level]
                    self.sums[:, :, h] += np.stack(by_ket_level, axis=-1)


class FormFactor:
    """This is −⟨a|Θ|b⟩/(2π m1²) as a function of the momentum transfer s = (p_a − p_b)², in units of m1².

    F_ab = F_ba, but the two orders meet a given s at different X. The heavier state goes first for s < 0,
    where its larger X is better resolved. Only the other order reaches 0 < s ≤ (m_a − m_b)².

    `reach` is the lowest and the highest s that can be asked for.
    """

    def __init__(self, elements: StressElements, a: int, b: int) -> None:
        """Prepare the form factor between two stable levels, which count from 1."""
        for level in (a, b):
            _check_stable(level, len(elements.sums))
        lighter = min(a, b)
        heavier = max(a, b)
        self._name = f"levels {a} and {b} at delta_max = {elements.delta_max}"
        self._spacelike = _OrderedFormFactor(elements, heavier, lighter)
        self._timelike = _OrderedFormFactor(elements, lighter, heavier) if a != b else None
        self.reach = (self._spacelike.smallest_s, self._spacelike.largest_s)

    def __call__(self, s: ArrayLike, improved: bool = True) -> Floats:
        """Return the form factor at each s. `improved` removes the truncation's ripples by a Padé sum."""
        return self.unchecked(self.checked(s), improved)

    def checked(self, s: ArrayLike) -> Floats:
        """Return s as an array of floats, and raise an InputError if any of it lies outside `reach`."""
        s = real_array("s", s, "[-1, -0.5]")
        lowest, highest = self.reach
        is_inside = (s >= lowest - _SLACK) & (s <= highest + _SLACK)
        if not is_inside.all():
            outside = s[~is_inside].flat[0]
            fix = "or raise delta_max" if outside < lowest else "the physical region"
            raise InputError(
                f"s = {outside:g} is out of reach for {self._name}: "
                f"use {lowest:.4g} <= s <= {highest:.4g} in units of m1², {fix}"
            )
        return s

    def unchecked(self, s: Floats, improved: bool = True) -> Floats:
        """Return the form factor at each s, without checking that s lies within `reach`."""
        values = self._spacelike(np.minimum(s, 0), improved)
        if self._timelike is not None and np.any(s > 0):
            timelike_values = self._timelike(np.maximum(s, 0), improved)
            values = np.where(s > 0, timelike_values, values)
        return values


class _OrderedFormFactor:
    """This is F_ab for one order of the two states, held as a Chebyshev series in 1 − 2X."""

    def __init__(self, elements: StressElements, a: int, b: int) -> None:
        self._is_diagonal = a == b
        self._m_a = elements.masses[a - 1] / elements.masses[0]
        self._m_b = elements.masses[b - 1] / elements.masses[0]
        self._smallest_x = _RESOLUTION / elements.delta_max**2
        self.smallest_s = float(self._s_at(self._smallest_x))
        self.largest_s = float((self._m_a - self._m_b) ** 2)

        nodes, polynomials = _jacobi_table(elements.delta_max)
        at_nodes = np.tensordot(elements.sums[a - 1, b - 1], polynomials)
        # For a = b, the factor 1/(1 − X) cancels against m_a² − m_b² X.
        if not self._is_diagonal:
            at_nodes = at_nodes / (1 - nodes)
        self._series = dct(at_nodes) / len(nodes)
        self._series[0] /= 2

    def __call__(self, s: Floats, improved: bool) -> Floats:
        """Return the form factor at each s, from the Padé sum of the series if `improved`."""
        x = self._x_at(s)
        if improved:
            values = resummed(self._series, np.arccos(1 - 2 * x), np.arccos(1 - 2 * self._smallest_x))
        else:
            values = chebval(1 - 2 * x, self._series)
        if self._is_diagonal:
            return values * self._m_a**2
        return values * (self._m_a**2 - self._m_b**2 * x)

    def _s_at(self, x: float) -> float:
        """Return the momentum transfer s at the momentum ratio X."""
        return -(1 - x) * (self._m_a**2 - self._m_b**2 * x) / x

    def _x_at(self, s: Floats) -> Floats:
        """Return the momentum ratio X at each s: the smaller root, in a form that has no cancellation."""
        gap = np.maximum(self.largest_s - s, 0)
        product = self._m_a * self._m_b
        x = 2 * self._m_a**2 / (2 * product + gap + np.sqrt(gap * (gap + 4 * product)))
        return np.minimum(x, 1)


def _check_stable(level: int, stable_count: int) -> None:
    """Raise an InputError unless the level is a whole number from 1 to `stable_count`."""
    if not is_whole(level) or level < 1:
        raise InputError(f"levels are whole numbers that count from 1, not {level!r}")
    if level > stable_count:
        raise InputError(
            f"level {level} is not among the stable states (mass below 2·m1) that were found: "
            f"use a level from 1 to {stable_count}"
        )


@lru_cache(maxsize=2)
def _jacobi_table(delta_max: int) -> tuple[Floats, Floats]:
    """Return the Chebyshev nodes X, and (−1)^(h+h′) X^(h−1) P(1 − 2X) on them as [h, h′, node]."""
    x = np.sin(np.pi * (np.arange(delta_max + 1) + 0.5) / (2 * delta_max + 2)) ** 2
    table = np.zeros((delta_max + 1, delta_max + 1, len(x)))
    for h in range(2, delta_max + 1):
        for h_prime in range(h - 1, delta_max + 1):
            polynomial = _jacobi(h_prime - h + 1, 2 * h - 1, x)
            table[h, h_prime] = (-1) ** (h + h_prime) * x ** (h - 1) * polynomial
    return x, table


def _jacobi(n: int, alpha: int, x: Floats) -> Floats:
    """Return the Jacobi polynomial P_n^(α,−3)(1 − 2x). SciPy's recurrence does not hold for β = −3."""
    if n >= 3:
        factor = poch(n + alpha - 2, 3) / poch(n - 2, 3)
        return factor * (1 - x) ** 3 * eval_jacobi(n - 3, alpha, 3, 1 - 2 * x)
    terms = [binom(n + alpha, n - k) * binom(2 - n + k, k) * x**k * (1 - x) ** (n - k) for k in range(n + 1)]
    return np.sum(terms, axis=0)
