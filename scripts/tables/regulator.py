"""⟨σ⟩ and ξ at each η, and any reason for caution."""

from pathlib import Path

from isinglct.observables.accuracy import CAVEATS, point_caveat
from isinglct.pipeline.job import Job, logger, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table


def main(job: Job, xi: list[Path], delta_max: int, regulator: str) -> None:
    points = read_points(xi)
    caveats = {
        eta: point_caveat(eta, point["sigma_vev"].item(), delta_max, point["xi_source"].item())
        for eta, point in points.items()
    }
    for name, advice in CAVEATS.items():
        if etas := [eta for eta in points if caveats[eta] == name]:
            logger.warning("isinglct: caution for eta from %g to %g: %s", etas[0], etas[-1], advice)
    rows = (
        {"delta_max": delta_max, "eta": eta, "regulator": regulator, **point, "caveat": caveats[eta]}
        for eta, point in points.items()
    )
    write_table(job.outputs[0], "delta_max eta regulator sigma_vev xi xi_source caveat", rows)


if __name__ == "__main__":
    run(main)
