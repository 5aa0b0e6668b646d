"""The connected two-point functions of Θ, σ and ε, and the whole ⟨σσ⟩ beside its short-distance form."""

from itertools import combinations_with_replacement
from pathlib import Path

import numpy as np

from isinglct.accuracy import shortest_distance
from isinglct.observables.amplitudes import OPERATORS
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import Rows, write_table
from isinglct.references.operator_product import short_distance_correlator
from isinglct.state import State, stored_states


def main(job: Job, eigenstates: list[Path], r: list[float]) -> None:
    states, grid = stored_states(eigenstates), np.array(r)

    def resolved(state: State, first: str, second: str) -> Rows:
        at = grid[grid >= shortest_distance(first, second, state.eta, state.delta_max)]
        labels = {"delta_max": state.delta_max, "eta": state.eta, "first": first, "second": second}
        return {**labels, "r": at, "connected": state.correlator(first, second, at)}

    pairs = list(combinations_with_replacement(OPERATORS, 2))
    rows = (resolved(state, *pair) for state in states for pair in pairs)
    write_table(job.outputs[0], "delta_max eta first second r connected", rows)

    def whole(state: State) -> Rows:
        part = resolved(state, "sigma", "sigma")
        exact = short_distance_correlator(part["r"]) if state.eta == 0 else np.nan
        return {**part, "whole": part["connected"] + state.sigma_vev**2, "exact_short_distance": exact}

    write_table(job.outputs[1], "delta_max eta r connected whole exact_short_distance", map(whole, states))


if __name__ == "__main__":
    run(main)
