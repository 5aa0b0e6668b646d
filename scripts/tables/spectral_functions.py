"""The smoothed spectral densities of Θ, σ and ε, with the stable levels included."""

from collections.abc import Iterator
from pathlib import Path

from isinglct.accuracy import largest_resolved_mass
from isinglct.observables.amplitudes import OPERATORS
from isinglct.observables.spectral import smoothed_density, smoothing_grid
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import Rows, write_table
from isinglct.state import stored_states


def main(job: Job, eigenstates: list[Path], window: float, largest_mu: float) -> None:
    mu = smoothing_grid(window, largest_mu)

    def rows() -> Iterator[Rows]:
        for state in stored_states(eigenstates):
            largest = largest_resolved_mass(
                state.eta, state.sigma_vev, state.delta_max, state.masses[0], window
            )
            labels = {"delta_max": state.delta_max, "eta": state.eta, "window": window, "mu": mu}
            for operator in OPERATORS:
                rho = smoothed_density(mu, state.masses, state.amplitudes(operator) ** 2, window)
                yield {**labels, "operator": operator, "rho": rho, "resolved": mu <= largest}

    write_table(job.outputs[0], "delta_max eta operator window mu rho resolved", rows())


if __name__ == "__main__":
    run(main)
