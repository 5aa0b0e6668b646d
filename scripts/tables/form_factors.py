"""Write −⟨a|Θ|b⟩/(2π m1²) for each pair of stable levels, raw and Padé-improved."""

from pathlib import Path

from isinglct.pipeline.job import Job, logger, run
from isinglct.pipeline.loading import MatricesOnDemand, open_stress
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.progress import progress
from isinglct.studies.operators import stable_form_factors


def main(
    job: Job,
    eigenstates: list[Path],
    matrices: list[Path],
    stress: list[Path],
    delta_max: int,
    regulator: str,
    levels: list[int],
    s: list[float],
) -> None:
    operator = MatricesOnDemand(matrices, delta_max)
    matrix = open_stress(stress)
    rows = [
        {"delta_max": delta_max, "regulator": regulator, **group}
        for eta, point in progress(list(read_points(eigenstates).items()), "form factors")
        for group in stable_form_factors(operator, matrix, eta, point, levels, s)
    ]
    write_table(job.outputs[0], "delta_max eta regulator a b s raw improved error", rows)
    left_out = {value for group in rows for value in set(s) - set(group["s"])}
    if left_out:
        logger.warning(
            "isinglct: left out form_factors.s from %g to %g where it is out of reach at delta_max = %d",
            min(left_out),
            max(left_out),
            delta_max,
        )


if __name__ == "__main__":
    run(main)
