"""A minimal model and its deformation: the labels, the weights, and the sizes of the two Virasoro modules."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import gcd

from isinglct.errors import InputError
from isinglct.limits import is_whole, scalar

SMALLEST_CONVERGED_DELTA_MAX = 16


@dataclass(frozen=True)
class Deformation:
    """The model M(p,q), deformed by the primary (r,s)."""

    p: int
    q: int
    r: int
    s: int

    def __post_init__(self) -> None:
        for name, given in list(vars(self).items()):
            if not is_whole(value := scalar(given)):
                raise InputError(f"{name} must be a whole number, not {value!r}")
            object.__setattr__(self, name, int(value))
        p, q, r, s = self.p, self.q, self.r, self.s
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
    def central_charge(self) -> Fraction:
        return 1 - Fraction(6 * (self.p - self.q) ** 2, self.p * self.q)

    @property
    def weight(self) -> Fraction:
        """h, which is half the dimension."""
        return self._weight_of(self.r, self.s)

    @property
    def is_integrable(self) -> bool:
        """Whether O is (1,2), (2,1) or (1,3), under either of its two names."""
        return min(self.r * self.s, (self.p - self.r) * (self.q - self.s)) <= 3

    @property
    def sign_matters(self) -> bool:
        """Whether O can come out of an even number of O. If not, λ → −λ changes no mass that we compute."""
        p, q, r, s = self.p, self.q, self.r, self.s
        # Such products hold the odd labels, and only the label 1 along an edge of the Kac table.
        rows, columns = range(1, p if 1 < r < p - 1 else 2, 2), range(1, q if 1 < s < q - 1 else 2, 2)
        return any(row in rows and column in columns for row, column in ((r, s), (p - r, q - s)))

    @property
    def units(self) -> str:
        return "units |lambda <O>| = 1" + ", for one of the two signs of lambda" * self.sign_matters

    @property
    def slow_exponent(self) -> float:
        """The weight h′ of the lowest primary in O × O, which adds Δmax^(−2−4h′) to the error.

        That is only observed. It is absent for the integrable deformations, which give 0.
        """
        if self.is_integrable:
            return 0.0
        r, s = self.r, self.s
        rows, columns = range(1, 2 * min(r, self.p - r), 2), range(1, 2 * min(s, self.q - s), 2)
        weights = (self._weight_of(*labels) for labels in product(rows, columns))
        return float(min((weight for weight in weights if weight and weight > -1 / 2), default=0))

    def _weight_of(self, r: int, s: int) -> Fraction:
        return Fraction((self.q * r - self.p * s) ** 2 - (self.p - self.q) ** 2, 4 * self.p * self.q)

    def level_sizes(self, highest: int, of_vacuum: bool) -> list[int]:
        """The number of states at each level of a module, from the character of Rocha-Caridi."""
        p, q, (r, s) = self.p, self.q, (1, 1) if of_vacuum else (self.r, self.s)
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
        """Both modules, the largest Gram matrix with its workspace, and the vertices."""
        vacuum, module = self.level_sizes(delta_max, True), self.level_sizes(delta_max - 1, False)
        stored = sum(4 * size**2 for size in vacuum + module)
        return 8e-6 * (stored + 16 * max(vacuum[-1], module[-1]) ** 2 + 5 * sum(module) * vacuum[-1])

    def seconds(self, delta_max: int) -> float:
        sizes = self.level_sizes(delta_max, True) + self.level_sizes(delta_max - 1, False)
        return 1.7e-9 * sum(float(size) ** 3 for size in sizes)
