"""Write ⟨0|O|i⟩ for Θ, σ and ε, at every level."""

from collections.abc import Iterator
from pathlib import Path

from isinglct.api.state import stored_states
from isinglct.limits import OPERATORS
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import Rows, numbered, write_table


def main(job: Job, eigenstates: list[Path]) -> None:
    def rows() -> Iterator[Rows]:
        for state in stored_states(eigenstates):
            labels = {"delta_max": state.delta_max, "eta": state.eta, "level": numbered(state.masses)}
            kinds = {"stable": state.stable, "caveat": state.caveats}
            yield {
                **labels,
                "mass": state.masses,
                **kinds,
                **{name: state.amplitudes(name) for name in OPERATORS},
            }

    write_table(job.outputs[0], "delta_max eta level mass stable theta sigma epsilon caveat", rows())


if __name__ == "__main__":
    run(main)
