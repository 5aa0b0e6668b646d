"""Write ⟨σ⟩ and the susceptibility from the lightcone alone, and ⟨σ⟩ beside the published series."""

from pathlib import Path

from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import read_numbers, write_table
from isinglct.references.vev_series import series_vev
from isinglct.vacuum.curve import MagnetizationCurve
from isinglct.vacuum.phase_name import phase_of


def main(job: Job, response: list[Path], etas: list[float]) -> None:
    nodes = read_numbers(response[0])
    ours = MagnetizationCurve(nodes["g"], nodes["g_error"])(etas)
    rows = {"eta": etas, **ours._asdict(), "phase": list(map(phase_of, etas))}
    write_table(job.outputs[0], " ".join(rows), [rows])
    write_table(job.outputs[1], "eta reference", [{"eta": etas, "reference": list(map(series_vev, etas))}])


if __name__ == "__main__":
    run(main)
