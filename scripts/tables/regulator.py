"""Write ⟨σ⟩ and ξ at each Δmax, regulator and η, with any reason for caution."""

from pathlib import Path

from isinglct.observables.accuracy import CAVEATS, point_caveat
from isinglct.pipeline.job import Job, logger, run
from isinglct.pipeline.store import read_sweeps
from isinglct.pipeline.tables import Rows, write_table


def main(job: Job, xi: list[Path]) -> None:
    rows: list[Rows] = []
    for delta_max, regulator, points in read_sweeps(xi):
        for eta, point in points.items():
            caveat = point_caveat(eta, point["sigma_vev"].item(), delta_max, point["xi_source"].item())
            rows.append(
                {"delta_max": delta_max, "eta": eta, "regulator": regulator, **point, "caveat": caveat}
            )
    for caveat, advice in CAVEATS.items():
        etas = [row["eta"] for row in rows if row["caveat"] == caveat]
        if etas:
            logger.warning("isinglct: caution for eta from %g to %g: %s", max(etas), min(etas), advice)
    write_table(job.outputs[0], "delta_max eta regulator sigma_vev xi xi_source caveat", rows)


if __name__ == "__main__":
    run(main)
