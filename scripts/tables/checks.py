"""Our values beside the published and the exact ones."""

from pathlib import Path

from isinglct.checks import algorithms, integrability, paper
from isinglct.checks import equal_time as equal_time_checks
from isinglct.checks.plan import PAPER_DELTA_MAX
from isinglct.hamiltonian import Hamiltonian
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices, load_stress
from isinglct.pipeline.store import read_points
from isinglct.pipeline.stored_basis import load_basis
from isinglct.pipeline.tables import write_table


def main(
    job: Job,
    basis: list[Path],
    matrices: list[Path],
    stress: list[Path],
    equal_time: list[Path],
    delta_max: int,
) -> None:
    full = Hamiltonian(**vars(load_matrices(matrices, delta_max)), stress=load_stress(stress, delta_max))
    hamiltonian = full.truncate(PAPER_DELTA_MAX)
    checks = [
        *paper.compare(hamiltonian),
        *algorithms.compare(hamiltonian),
        *algorithms.identities(full, load_basis(basis, delta_max)),
        *integrability.compare(hamiltonian, load_basis(basis, PAPER_DELTA_MAX)),
        *equal_time_checks.compare(hamiltonian, read_points(equal_time)),
    ]
    rows = ({**vars(check), "passed": check.passed} for check in checks)
    write_table(job.outputs[0], "quantity computed expected tolerance source passed", rows)


if __name__ == "__main__":
    run(main)
