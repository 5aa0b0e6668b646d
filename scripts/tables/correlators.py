"""Write the connected two-point functions of Θ, σ and ε, and the whole ⟨σσ⟩ with its short-distance form."""

from pathlib import Path

from isinglct.api.state import stored_states
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import write_table
from isinglct.studies.operators import correlators, whole_sigma_correlator


def main(job: Job, eigenstates: list[Path], r: list[float]) -> None:
    states = stored_states(eigenstates)
    rows = (group for state in states for group in correlators(state, r))
    write_table(job.outputs[0], "delta_max eta first second r connected", rows)
    whole = (whole_sigma_correlator(state, r) for state in states)
    write_table(job.outputs[1], "delta_max eta r connected whole exact_short_distance", whole)


if __name__ == "__main__":
    run(main)
