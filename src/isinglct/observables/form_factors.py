"""Form factors F_ab = −⟨a|Θ|b⟩ between stable states. The trace of the stress tensor is −Θ.

With the momentum ratio 0 < X ≤ 1 and Jacobi polynomials P,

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


class StressElements:
    """The stress tensor between the lowest `count` stable states, or all, summed over each pair of levels.

    `sums[a, b, h, h′]` is Σ u^a_l stress_{ll′} u^b_l′. One pass through the matrix gives all of them, and no
    more than a strip of it is in memory at a time.
    """

    def __init__(
        self, delta_max: int, stress: Floats | Streamed, states: Eigenstates, count: int | None = None
    ) -> None:
        self.delta_max, self.masses, vectors = delta_max, states.masses, states.stable_vectors[:, :count]
        runs = [slice(state_count(h - 1), state_count(h)) for h in range(delta_max + 1)]
        self.sums = np.zeros((vectors.shape[1],) * 2 + (delta_max + 1,) * 2)
        for first, strip in strips_of(stress, len(vectors)):
            for h, run in enumerate(runs):
                start, stop = max(run.start, first), min(run.stop, first + len(strip))
                if start < stop:
                    bras = vectors[start:stop].T @ strip[start - first : stop - first]
                    self.sums[:, :, h] += np.stack([bras[:, kets] @ vectors[kets] for kets in runs], axis=-1)


class FormFactor:
    """−⟨a|Θ|b⟩/(2π m1²) as a function of the momentum transfer s = (p_a − p_b)², in units of m1².

    F_ab = F_ba, but the two orders meet a given s at different X. The heavier state goes first for s < 0,
    where its larger X is better resolved. Only the other order reaches 0 < s ≤ (m_a − m_b)².
    """

    def __init__(self, elements: StressElements, a: int, b: int) -> None:
        for level in (a, b):
            _check_stable(level, len(elements.sums))
        self._name = f"levels {a} and {b} at delta_max = {elements.delta_max}"
        self._spacelike = _Ordered(elements, max(a, b), min(a, b))
        self._timelike = _Ordered(elements, min(a, b), max(a, b)) if a != b else None
        self.reach = (self._spacelike.smallest_s, self._spacelike.largest_s)

    def __call__(self, s: ArrayLike, improved: bool = True) -> Floats:
        return self.unchecked(self.checked(s), improved)

    def checked(self, s: ArrayLike) -> Floats:
        s = real_array("s", s, "[-1, -0.5]")
        lowest, highest = self.reach
        # The slack admits an end point that the caller computed with other rounding.
        outside = ~((s >= lowest - 1e-9) & (s <= highest + 1e-9))
        if outside.any():
            bad = s[outside].flat[0]
            fix = "or raise delta_max" if bad < lowest else "the physical region"
            raise InputError(
                f"s = {bad:g} is out of reach for {self._name}: "
                f"use {lowest:.4g} <= s <= {highest:.4g} in units of m1², {fix}"
            )
        return s

    def unchecked(self, s: Floats, improved: bool = True) -> Floats:
        values = self._spacelike(np.minimum(s, 0), improved)
        if self._timelike is not None and np.any(s > 0):
            values = np.where(s > 0, self._timelike(np.maximum(s, 0), improved), values)
        return values


class _Ordered:
    """F_ab for one order of the states, as a Chebyshev series in 1 − 2X."""

    def __init__(self, elements: StressElements, a: int, b: int) -> None:
        self._is_diagonal = a == b
        self._m_a, self._m_b = elements.masses[[a - 1, b - 1]] / elements.masses[0]
        self._smallest_x = x = _RESOLUTION / elements.delta_max**2
        self.smallest_s = float(-(1 - x) * (self._m_a**2 - self._m_b**2 * x) / x)
        self.largest_s = float((self._m_a - self._m_b) ** 2)

        nodes, polynomials = _jacobi_table(elements.delta_max)
        values = np.tensordot(elements.sums[a - 1, b - 1], polynomials)
        self._series = dct(values if a == b else values / (1 - nodes)) / len(nodes)
        self._series[0] /= 2

    def __call__(self, s: Floats, improved: bool) -> Floats:
        gap, product = np.maximum(self.largest_s - s, 0), self._m_a * self._m_b
        x = np.minimum(2 * self._m_a**2 / (2 * product + gap + np.sqrt(gap * (gap + 4 * product))), 1)
        if improved:
            values = resummed(self._series, np.arccos(1 - 2 * x), np.arccos(1 - 2 * self._smallest_x))
        else:
            values = chebval(1 - 2 * x, self._series)
        return values * (self._m_a**2 if self._is_diagonal else self._m_a**2 - self._m_b**2 * x)


def _check_stable(level: int, stable: int) -> None:
    if not is_whole(level) or level < 1:
        raise InputError(f"levels are whole numbers that count from 1, not {level!r}")
    if level > stable:
        raise InputError(
            f"level {level} is not among the stable states (mass below 2·m1) that were found: "
            f"use a level from 1 to {stable}"
        )


@lru_cache(maxsize=2)
def _jacobi_table(delta_max: int) -> tuple[Floats, Floats]:
    """Chebyshev nodes X, and (−1)^(h+h′) X^(h−1) P(1 − 2X) on them for every (h, h′)."""
    x = np.sin(np.pi * (np.arange(delta_max + 1) + 0.5) / (2 * delta_max + 2)) ** 2
    table = np.zeros((delta_max + 1, delta_max + 1, len(x)))
    for h in range(2, delta_max + 1):
        for upper in range(h - 1, delta_max + 1):
            table[h, upper] = (-1) ** (h + upper) * x ** (h - 1) * _jacobi(upper - h + 1, 2 * h - 1, x)
    return x, table


def _jacobi(n: int, alpha: int, x: Floats) -> Floats:
    """P_n^(α,−3)(1 − 2x). SciPy's recurrence does not hold for β = −3."""
    if n >= 3:
        factor = poch(n + alpha - 2, 3) / poch(n - 2, 3)
        return factor * (1 - x) ** 3 * eval_jacobi(n - 3, alpha, 3, 1 - 2 * x)
    terms = [binom(n + alpha, n - k) * binom(2 - n + k, k) * x**k * (1 - x) ** (n - k) for k in range(n + 1)]
    return np.sum(terms, axis=0)
