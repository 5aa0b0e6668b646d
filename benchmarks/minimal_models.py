"""Test the error bars of the minimal models against the exact lowest level of every integrable deformation.

python benchmarks/minimal_models.py
"""

from contextlib import suppress
from itertools import combinations, product

import numpy as np

from isinglct import IsingError, MinimalModel
from isinglct.minimal_models.kac import Deformation
from isinglct.references.integrable import lowest_level

LARGEST_Q, SIZES = 11, range(16, 25, 2)


def integrable_models() -> list[tuple[int, int, int, int]]:
    models = {}
    for (p, q), (r, s) in product(combinations(range(2, LARGEST_Q + 1), 2), ((1, 3), (2, 1), (1, 2))):
        with suppress(IsingError):
            # Two labels may name one primary.
            models[p, q, Deformation(p, q, r, s).weight] = p, q, r, s
    return list(models.values())


def main() -> None:
    models, misses, refused = integrable_models(), [], []
    for labels in models:
        model, exact = MinimalModel.build(*labels, SIZES[-1]), lowest_level(*labels)
        assert exact is not None
        for size in SIZES:
            try:
                limit = model.truncate(size).converged()
            except IsingError:
                refused.append((labels, size))
            else:
                misses.append(abs(limit.masses[0] - exact.mass) / limit.mass_errors[0])
    print(f"{len(models)} models and {len(misses)} values")
    print(f"off by {np.median(misses):.2f} bars in the median, and by {max(misses):.2f} at worst")
    print("refused:", *refused)


if __name__ == "__main__":
    main()
