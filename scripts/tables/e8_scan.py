"""The levels at η = 0 against Δmax. Those that stand for the first four E8 particles are labelled."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from isinglct.lightcone.eigenstates import diagonalize
from isinglct.observables.spectral import c_contributions
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.tables import Rows, numbered, write_table
from isinglct.references import e8
from isinglct.vev import sigma_vev


def main(job: Job, matrices: list[Path], delta_max: int) -> None:
    operator = load_matrices(matrices, delta_max)
    exact_masses = np.array([np.nan, *(e8.lightest_mass() * e8.mass_ratios())])
    exact_c = np.array([np.nan, *e8.one_particle_c()])

    def rows() -> Iterator[Rows]:
        for size in range(2 + delta_max % 2, delta_max + 1, 2):
            states = diagonalize(operator.truncate(size), 0.0, sigma_vev(0), np.nan, "all")
            level = numbered(states.masses)
            particle = np.where(level <= 3, level, 0)
            # The fourth particle lies in the continuum: it is the level nearest its exact mass.
            if len(level) > 3:
                particle[3 + np.argmin(abs(states.masses[3:] - exact_masses[4]))] = 4
            ours = {"mass": states.masses, "c": c_contributions(states.stress_overlaps)}
            exact = {"exact_mass": exact_masses[particle], "exact_c": exact_c[particle]}
            yield {"delta_max": size, "level": level, "particle": particle, **ours, **exact}

    write_table(job.outputs[0], "delta_max level mass c particle exact_mass exact_c", rows())


if __name__ == "__main__":
    run(main)
