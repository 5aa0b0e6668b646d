"""This tests the paper's power-law fit against our own extrapolation."""

import numpy as np
import pytest

from isinglct.studies.convergence import fit_stable_levels


@pytest.mark.parametrize("eta", [-2, -4])
def test_a_power_law_fit_that_succeeds_is_near_the_limit(largest, paper_size, eta):
    state = paper_size.solve(eta)
    sizes = np.arange(10, 37, 2)
    spectra = [paper_size.truncate(size).solve(eta, xi=state.xi).masses for size in sizes]
    fits = fit_stable_levels(sizes, spectra, eta, state.sigma_vev)
    limits = largest.converged(eta).masses
    errors = [fit.c / limit - 1 for fit, limit in zip(fits, limits, strict=False) if fit.succeeded]
    assert len(errors) >= 3
    assert max(map(abs, errors)) < 1e-4
