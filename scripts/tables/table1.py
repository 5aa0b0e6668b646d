"""The paper's table 1: the three lightest levels at η = 0 beside the exact values, as CSV and LaTeX."""

from pathlib import Path

from isinglct.pipeline.atomic import write_text
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.store import read_points
from isinglct.pipeline.tables import write_table
from isinglct.references import e8


def main(job: Job, observables: list[Path], delta_max: int) -> None:
    point = read_points(observables)[0.0]
    masses, c = point["mass"], point["c"]
    entries = [("m1", r"m_1/h^{8/15}", masses[0], e8.lightest_mass(), 5)]
    entries += [
        (f"m{i + 1}/m1", f"m_{i + 1}/m_1", masses[i] / masses[0], e8.mass_ratios()[i], 5)
        for i in range(1, len(masses))
    ]
    entries += [(f"c{i + 1}", f"c_{i + 1}", c[i], e8.one_particle_c()[i], 8) for i in range(len(c))]

    rows = (
        {"delta_max": delta_max, "observable": name, "lightcone": ours, "exact": exact}
        for name, _, ours, exact, _ in entries
    )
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
