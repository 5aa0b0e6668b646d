"""The form factors among the three lightest levels at η = 0, beside the exact ones."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from pathlib import Path

import numpy as np

from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.observables.form_factors import FormFactor
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_stress
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import Rows, write_table
from isinglct.references.e8_pairs import matrix_element

# Even in the square root of −s, since the form factors vary fastest near 0.
_S = -20 * np.linspace(0, 1, 201) ** 2 + 0.0


def main(job: Job, eigenstates: list[Path], stress: list[Path], delta_max: int) -> None:
    states, matrix = Eigenstates.from_arrays(read_points(eigenstates)[0.0]), load_stress(stress, delta_max)

    def rows() -> Iterator[Rows]:
        for a, b in combinations_with_replacement(range(1, len(states.masses[:3]) + 1), 2):
            form_factor = FormFactor(delta_max, matrix, states, a, b)
            s = _S[form_factor.reach[0] <= _S]
            values = {"raw": form_factor(s, improved=False), "improved": form_factor(s)}
            yield {"delta_max": delta_max, "a": a, "b": b, "s": s, **values, "exact": matrix_element(a, b, s)}

    write_table(job.outputs[0], "delta_max a b s raw improved exact", rows())


if __name__ == "__main__":
    run(main)
