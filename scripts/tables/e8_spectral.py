"""c(μ) and ρ_Θ(μ) at η = 0, in units m1 = 1: by the Ward identity, directly from σ_eff, and exactly."""

from pathlib import Path

import numpy as np

from isinglct.observables.spectral import smoothed_density, theta_weights
from isinglct.observables.ward_identity import theta_weights_both_ways
from isinglct.pipeline.job import Job, run
from isinglct.pipeline.loading import load_matrices
from isinglct.pipeline.stored_basis import load_basis
from isinglct.pipeline.tables import numbered, write_table
from isinglct.references import e8, e8_pairs

# About the spacing of the levels below 4·m1 at Δmax = 36.
_WINDOW = 0.1


def main(job: Job, matrices: list[Path], basis: list[Path], delta_max: int) -> None:
    masses, c, ward, direct = theta_weights_both_ways(
        load_basis(basis, delta_max), load_matrices(matrices, delta_max).sigma
    )
    mu, m1 = np.arange(1, 1201) / 200, masses[0]
    above = masses >= 2 * m1

    lines = [
        (e8.mass_ratios()[3:], e8.one_particle_c()[3:]),
        *(e8_pairs.pair_lines(*pair, points=800) for pair in e8_pairs.PAIRS),
    ]
    exact_masses, exact_c = map(np.concatenate, zip(*lines, strict=True))
    rows = {
        "delta_max": delta_max,
        "window": _WINDOW,
        "mu": mu,
        "c_function": (mu[:, None] >= masses / m1) @ c,
        "exact_c_function": e8_pairs.c_function(mu),
        "rho_ward": smoothed_density(mu, masses[above] / m1, ward[above] / m1**4, _WINDOW),
        "rho_direct": smoothed_density(mu, masses[above] / m1, direct[above] / m1**4, _WINDOW),
        "exact_rho": smoothed_density(mu, exact_masses, theta_weights(exact_masses, exact_c), _WINDOW),
        "exact_rho_pairs": e8_pairs.pair_density(mu),
    }
    write_table(job.outputs[0], " ".join(rows), [rows])
    particles = {"particle": numbered(e8.mass_ratios()), "exact_mass": e8.lightest_mass() * e8.mass_ratios()}
    write_table(job.outputs[1], " ".join(particles), [particles])


if __name__ == "__main__":
    run(main)
