"""This module describes a deformed minimal model: its labels, its weights and the sizes of its modules."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import gcd

from isinglct.errors import InputError
from isinglct.limits import is_whole, scalar

SMALLEST_CONVERGED_DELTA_MAX = 16


@dataclass(frozen=True)
class Deformation:
    """This is the model M(p,q), deformed by the primary O = (r,s).

    Raises:
        InputError: The labels name no minimal model, or no primary of dimension below 1 but the identity.
    """

    p: int
    q: int
    r: int
    s: int

    def __post_init__(self) -> None:
        for name, given in list(vars(self).items()):
            value = scalar(given)
            if not is_whole(value):
                raise InputError(f"{name} must be a whole number, not {value!r}")
            object.__setattr__(self, name, int(value))
        p, q, r, s = self.labels
        if min(p, q) < 2 or gcd(p, q) > 1:
            fix = "use coprime p and q of at least 2, such as 4 and 5"
            raise InputError(f"M({p},{q}) is no minimal model: {fix}")
        if not (0 < r < p and 0 < s < q):
            fix = f"use r from 1 to {p - 1} and s from 1 to {q - 1}"
            raise InputError(f"({r},{s}) is outside the Kac table of M({p},{q}): {fix}")
        if (r, s) in ((1, 1), (p - 1, q - 1)):
            fix = "use another primary"
            raise InputError(f"({r},{s}) is the identity of M({p},{q}), which deforms nothing: {fix}")
        if 2 * self.weight >= 1:
            raise InputError(
                f"({r},{s}) of M({p},{q}) has dimension {2 * self.weight}, and the effective Hamiltonian "
                "holds only below 1: use a more relevant primary"
            )

    def __str__(self) -> str:
        return f"M({self.p},{self.q}) + ({self.r},{self.s})"

    @property
    def labels(self) -> tuple[int, int, int, int]:
        """Return (p, q, r, s)."""
        return self.p, self.q, self.r, self.s

    @property
    def central_charge(self) -> Fraction:
        """Return c = 1 − 6(p − q)²/pq."""
        return 1 - Fraction(6 * (self.p - self.q) ** 2, self.p * self.q)

    @property
    def weight(self) -> Fraction:
        """Return the conformal weight h of O, which is half its dimension."""
        return self._weight_of(self.r, self.s)

    @property
    def is_integrable(self) -> bool:
        """Return whether O is (1,2), (2,1) or (1,3), under either of its two names."""
        return min(self.r * self.s, (self.p - self.r) * (self.q - self.s)) <= 3

    @property
    def sign_matters(self) -> bool:
        """Return whether λ → −λ changes the masses that we compute.

        It does if O appears in a product of an even number of O.
        """
        p, q, r, s = self.labels
        # Such products hold the odd labels, and only the label 1 along an edge of the Kac table.
        rows = range(1, p, 2) if 1 < r < p - 1 else [1]
        columns = range(1, q, 2) if 1 < s < q - 1 else [1]
        return any(row in rows and column in columns for row, column in ((r, s), (p - r, q - s)))

    @property
    def units(self) -> str:
        """Return the words that state the units of the masses in a title."""
        if self.sign_matters:
            return "units |lambda <O>| = 1, for one of the two signs of lambda"
        return "units |lambda <O>| = 1"

    @property
    def slow_exponent(self) -> float:
        """Return the weight h′ of the lowest primary in O × O, which adds Δmax^(−2−4h′) to the error.

        That term is only observed. It is absent for the integrable deformations, which give 0.
        """
        if self.is_integrable:
            return 0.0
        p, q, r, s = self.labels
        rows = range(1, 2 * min(r, p - r), 2)
        columns = range(1, 2 * min(s, q - s), 2)
        weights = [self._weight_of(row, column) for row, column in product(rows, columns)]
        eligible = [weight for weight in weights if weight != 0 and weight > -1 / 2]
        return float(min(eligible, default=0))

    def _weight_of(self, r: int, s: int) -> Fraction:
        """Return the weight of the primary (r,s), by Kac's formula."""
        return Fraction((self.q * r - self.p * s) ** 2 - (self.p - self.q) ** 2, 4 * self.p * self.q)

    def level_sizes(self, highest: int, of_vacuum: bool) -> list[int]:
        """Return the number of states at each level up to `highest`, in the module of the vacuum or of O.

        They are the coefficients of Rocha-Caridi's character.
        """
        p, q, r, s = self.labels
        if of_vacuum:
            r = s = 1
        # The character is an alternating sum of powers, times the generating function of partitions.
        sizes = [0] * (highest + 1)
        for k in range(-highest, highest + 1):
            for level, sign in ((k * (p * q * k + q * r - p * s), 1), ((p * k + r) * (q * k + s), -1)):
                if level <= highest:
                    sizes[level] += sign
        for part in range(1, highest + 1):
            for level in range(part, highest + 1):
                sizes[level] += sizes[level - part]
        return sizes

    def megabytes(self, delta_max: int) -> float:
        """Return an estimate of the memory that building the matrix at this Δmax takes, in megabytes."""
        vacuum = self.level_sizes(delta_max, of_vacuum=True)
        module = self.level_sizes(delta_max - 1, of_vacuum=False)
        in_modules = sum(4 * size**2 for size in vacuum + module)
        in_gram_matrix = 16 * max(vacuum[-1], module[-1]) ** 2
        in_vertices = 5 * sum(module) * vacuum[-1]
        return 8e-6 * (in_modules + in_gram_matrix + in_vertices)

    def seconds(self, delta_max: int) -> float:
        """Return an estimate of the time that building the matrix at this Δmax takes, in seconds."""
        sizes = self.level_sizes(delta_max, of_vacuum=True) + self.level_sizes(delta_max - 1, of_vacuum=False)
        return 1.7e-9 * sum(float(size) ** 3 for size in sizes)
