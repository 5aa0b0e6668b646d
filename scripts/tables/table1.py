"""Write the paper's table 1: the three lightest levels at η = 0 beside the exact values, as CSV and LaTeX."""

from pathlib import Path

from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.studies.integrable_point import table1


def main(job: Job, observables: list[Path], delta_max: int) -> None:
    point = read_points(observables)[0.0]
    entries = list(table1(point["mass"], point["c"]))
    rows = ({"delta_max": delta_max, **entry._asdict()} for entry in entries)
    write_table(job.outputs[0], "delta_max observable lightcone exact", rows)
    lines = [
        r"\begin{tabular}{lrr}",
        r"\hline",
        rf"observable & LCT, $\Delta_{{\max}} = {delta_max}$ & integrability \\",
        r"\hline",
        *(
            rf"${symbol}$ & {ours:.{digits}f} & {exact:.{digits}f} \\"
            for _, symbol, ours, exact, digits in entries
        ),
        r"\hline",
        r"\end{tabular}",
    ]
    write_text(job.outputs[1], "\n".join(lines) + "\n")


if __name__ == "__main__":
    run(main)
