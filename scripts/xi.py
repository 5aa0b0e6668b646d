"""Find ⟨σ⟩ and the regulator ξ for a block of η."""

from pathlib import Path

from isinglct.lightcone.regulator import find_xi
from isinglct.pipeline.job import Job, PointArrays, run
from isinglct.pipeline.loading import load_matrices
from isinglct.vacuum.magnetization import chosen_vev


def main(job: Job, matrices: list[Path], delta_max: int, regulator: str, vev: float | str) -> None:
    operator = load_matrices(matrices, delta_max)

    def compute(eta: float) -> PointArrays:
        magnetization = chosen_vev(eta, vev)
        xi = find_xi(operator, eta, magnetization, regulator)
        return {"sigma_vev": magnetization, "xi": xi.value, "xi_source": xi.source}

    job.save_points(compute)


if __name__ == "__main__":
    run(main)
