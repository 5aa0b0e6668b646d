"""Write c(μ) and ρ_Θ(μ) at η = 0, in units m1 = 1: by the Ward identity, from σ_eff, and exactly."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.stored_basis import load_basis
from isinglct.pipeline.tables import write_table
from isinglct.studies.integrable_point import c_function_and_density, exact_masses


def main(job: Job, matrices: list[Path], basis: list[Path], delta_max: int) -> None:
    curves = c_function_and_density(load_basis(basis, delta_max), load_matrices(matrices, delta_max).sigma)
    for output, rows in zip(job.outputs, (curves, exact_masses()), strict=True):
        write_table(output, " ".join(rows), [rows])


if __name__ == "__main__":
    run(main)
