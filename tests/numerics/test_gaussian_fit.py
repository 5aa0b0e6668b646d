"""These tests compare the linear fit with textbook formulas, and try it on data from its own priors."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.stats import multivariate_normal

from isinglct.errors import ConvergenceError
from isinglct.numerics.estimate import Estimate
from isinglct.numerics.gaussian_fit import GaussianFit
from isinglct.numerics.series import constant_term, infer


def random_problem(random, size, count):
    """Return `size` random data, `count` random terms, and the noise."""
    data = random.normal(size=size)
    terms = random.normal(size=(count, size))
    noise = random.uniform(0.1, 1, size)
    return data, terms, noise


@given(st.integers(0, 99), st.integers(1, 8), st.integers(1, 12))
def test_the_fit_is_the_conditional_gaussian(seed, size, count):
    data, terms, noise = random_problem(np.random.default_rng(seed), size, count)
    fit = GaussianFit(data, terms, noise)
    covariance = terms.T @ terms + np.diag(noise**2)
    gain = terms @ np.linalg.inv(covariance)
    assert_allclose(fit.mean, gain @ data, atol=1e-10)
    assert_allclose(fit.root @ fit.root.T, np.eye(count) - gain @ terms.T, atol=1e-10)
    exact = multivariate_normal(cov=covariance).logpdf(data) + size * np.log(2 * np.pi) / 2
    assert fit.log_evidence == pytest.approx(exact)


@given(st.integers(0, 99), st.integers(1, 8), st.integers(1, 12))
def test_a_series_with_one_guess_is_the_plain_fit(seed, size, count):
    random = np.random.default_rng(seed)
    data, terms, noise = random_problem(random, size, count)
    fit = GaussianFit(data, terms, noise)
    wanted = random.normal(size=(count, 2))
    value, error, _ = infer(data, terms[None], noise[None, None], wanted[None])
    assert_allclose(value, fit.mean @ wanted, atol=1e-9)
    assert_allclose(error, np.linalg.norm(fit.root.T @ wanted, axis=0), atol=1e-9)


def test_a_bar_is_one_standard_error_even_where_the_data_agree_to_twelve_digits():
    random = np.random.default_rng(0)
    sizes = np.arange(12, 49, 4)
    terms = (3 / sizes) ** np.arange(2, 14)[:, None]
    noise = np.full(len(sizes), 1e-12)
    draws = (5 + random.normal(size=len(terms)) @ terms + random.normal(0, noise) for _ in range(400))
    fits = [constant_term(values, 5.0, terms[None], noise[None, None]) for values in draws]
    assert np.std([(fit.value - 5) / fit.error for fit in fits]) == pytest.approx(1, abs=0.1)
    assert abs(np.mean([fit.chi2_excess for fit in fits])) < 0.4


def test_data_that_do_not_follow_the_series_are_noticed():
    sizes = np.arange(12, 49, 4)
    terms = (3 / sizes) ** np.arange(2, 6)[:, None]
    noise = np.full((1, 1, len(sizes)), 1e-6)
    with pytest.raises(ConvergenceError, match=r"the wave does not fit .*: try again"):
        constant_term(5 + 1e-4 * np.cos(sizes), 5.0, terms[None], noise).checked("the wave", "try again")


@given(st.floats(-3, 3), st.floats(0, 1))
def test_two_bars_of_a_square_reach_as_far_as_two_of_its_root(value, error):
    square = Estimate(value, error).squared()
    assert square.value + 2 * square.error == pytest.approx((abs(value) + 2 * error) ** 2)
