import numpy as np
import pytest

from isinglct.studies.convergence import fit_stable_levels


@pytest.mark.parametrize("eta", [-2, -4])
def test_a_power_law_fit_that_succeeds_is_near_the_limit(largest, paper_size, eta):
    state, sizes = paper_size.solve(eta), np.arange(10, 37, 2)
    spectra = [paper_size.truncate(size).solve(eta, xi=state.xi).masses for size in sizes]
    fits = fit_stable_levels(sizes, spectra, eta, state.sigma_vev)
    errors = [
        fit.c / mass - 1
        for fit, mass in zip(fits, largest.converged(eta).masses, strict=False)
        if fit.succeeded
    ]
    assert len(errors) >= 3
    assert max(map(abs, errors)) < 1e-4
