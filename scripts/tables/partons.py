"""Write the distribution of the fermions' momenta in the lowest stable levels."""

from pathlib import Path

from isinglct.api.state import stored_states
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import write_table

_MOST_LEVELS = 3


def main(job: Job, eigenstates: list[Path], x: list[float]) -> None:
    """Write partons.csv, at the shares x of the momentum."""
    groups = []
    for state in stored_states(eigenstates):
        for level in range(1, min(state.stable.sum(), _MOST_LEVELS) + 1):
            labels = {"delta_max": state.delta_max, "eta": state.eta, "level": level, "x": x}
            groups.append({**labels, "density": state.parton_distribution(level, x)})
    write_table(job.outputs[0], "delta_max eta level x density", groups)


if __name__ == "__main__":
    run(main)
