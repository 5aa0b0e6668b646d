"""Write the smoothed spectral densities of Θ, σ and ε, with the stable levels included."""

from pathlib import Path

from isinglct.api.state import stored_states
from isinglct.observables.spectral import smoothing_grid
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.tables import write_table
from isinglct.studies.integrable_point import exact_sigma_density
from isinglct.studies.operators import spectral_functions


def main(job: Job, eigenstates: list[Path], window: float, largest_mu: float) -> None:
    states = stored_states(eigenstates)
    rows = (group for state in states for group in spectral_functions(state, window, largest_mu))
    write_table(job.outputs[0], "delta_max eta operator window mu rho resolved", rows)
    exact = exact_sigma_density(smoothing_grid(window, largest_mu), window)
    write_table(job.outputs[1], " ".join(exact), [exact])


if __name__ == "__main__":
    run(main)
