"""F_11 at η = 0 continued to s > 0, and its poles and residues, beside the exact ones."""

from pathlib import Path

import numpy as np

from isinglct.lightcone.eigenstates import Eigenstates
from isinglct.observables.continuation import THRESHOLD, continue_form_factor
from isinglct.observables.form_factors import FormFactor
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_stress
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.references import e8, e8_pairs


def main(job: Job, eigenstates: list[Path], stress: list[Path], delta_max: int) -> None:
    states = Eigenstates.from_arrays(read_points(eigenstates)[0.0])
    form_factor = FormFactor(delta_max, load_stress(stress, delta_max), states, 1, 1)
    # Midpoints, so that none falls on the pole at s = 1.
    s = np.arange(-2998, 1000 * THRESHOLD, 4, dtype=float) / 1000
    fit = continue_form_factor(form_factor, states.masses, s)
    curve = {"delta_max": delta_max, "s": s, "fit": fit.values, "exact": e8_pairs.matrix_element(1, 1, s)}
    write_table(job.outputs[0], " ".join(curve), [curve])
    poles = {
        "delta_max": delta_max,
        "level": fit.levels,
        "pole": fit.poles,
        "residue": fit.residues,
        "exact_pole": e8.mass_ratios()[fit.levels - 1] ** 2,
        "exact_residue": [e8_pairs.pole_residue(level) for level in fit.levels],
    }
    write_table(job.outputs[1], " ".join(poles), [poles])


if __name__ == "__main__":
    run(main)
