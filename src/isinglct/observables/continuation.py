"""This module continues the form factor F_11 to s > 0, where its poles are the stable particles."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import AAA

from isinglct.arrays import Floats, Ints
from isinglct.observables.form_factors import FormFactor

# The rational function has this degree above and below, and is fitted at so many s from here to 0.
_DEGREE = 6
_FIT_POINTS = 200
_FIT_FROM = -5.0
# This is the s of two particles at rest, in units of m1².
THRESHOLD = 4.0
# The fit follows the ripples of its data with pole-zero pairs. Their residues are far below this.
_SMALLEST_RESIDUE = 1e-3
# A pole belongs to a level if it lies within this share of the level's m².
_LARGEST_MISMATCH = 0.05


@dataclass(frozen=True)
class Continuation:
    """This holds the continued form factor, and those of its poles that belong to stable levels.

    Attributes:
        levels: The level of each pole, from 1.
        poles: The s of each pole, in units of m1².
        residues: The residue of each pole.
        values: The fit without its spurious poles, at each s that was asked for. A pole that belongs to no
            level shows where the fit fails, so from halfway to it the values are NaN.
    """

    levels: Ints
    poles: Floats
    residues: Floats
    values: Floats


def continue_form_factor(form_factor: FormFactor, stable_masses: Floats, s: Floats) -> Continuation:
    """Fit a [6/6] rational function to F_11 at s ≤ 0, and return its values at `s` and its physical poles."""
    lowest_s, _ = form_factor.reach
    samples = np.linspace(max(_FIT_FROM, lowest_s), 0, _FIT_POINTS)
    with warnings.catch_warnings():
        # The degree is fixed on purpose, so AAA is not expected to reach its own tolerance.
        warnings.simplefilter("ignore", RuntimeWarning)
        fit = AAA(samples, form_factor(samples), max_terms=_DEGREE + 1, clean_up=False)
    poles = fit.poles()
    residues = fit.residues()
    is_spurious = abs(residues) < _SMALLEST_RESIDUE
    spurious_terms = residues[is_spurious] / (s[:, None] - poles[is_spurious])
    values = (fit(s) - spurious_terms.sum(axis=1)).real

    is_below_threshold = (poles.real > 0) & (poles.real < THRESHOLD) & (abs(poles.imag) < 1)
    candidates = np.flatnonzero(is_below_threshold & ~is_spurious)
    candidates = candidates[np.argsort(poles.real[candidates])]
    expected_poles = (stable_masses / stable_masses[0]) ** 2
    matched: list[int] = []
    for level, index in enumerate(candidates.tolist()):
        expected = expected_poles[level] if level < len(expected_poles) else np.inf
        if abs(poles[index] / expected - 1) > _LARGEST_MISMATCH:
            last_good_s = poles.real[matched[-1]] if matched else 0.0
            values[s > (last_good_s + poles.real[index]) / 2] = np.nan
            break
        matched.append(index)
    return Continuation(np.arange(1, len(matched) + 1), poles.real[matched], residues.real[matched], values)
