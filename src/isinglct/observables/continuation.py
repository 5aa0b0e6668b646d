"""Continuation of F_11 to s > 0, where its poles are the stable particles, by a [6/6] rational fit."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import AAA

from isinglct.arrays import Floats, Ints
from isinglct.observables.form_factors import FormFactor

_FIT_FROM, _FIT_POINTS, _DEGREE = -5.0, 200, 6
THRESHOLD = 4.0
# The fit follows the ripples of its data with pole-zero pairs; their residues are far below this.
_SMALLEST_RESIDUE = 1e-3
_LARGEST_MISMATCH = 0.05


@dataclass(frozen=True)
class Continuation:
    """The poles that belong to stable levels, and the fit without its spurious poles.

    A pole that belongs to no level shows where the fit fails: from halfway to it, `values` is NaN.
    """

    levels: Ints
    poles: Floats
    residues: Floats
    values: Floats


def continue_form_factor(form_factor: FormFactor, stable_masses: Floats, s: Floats) -> Continuation:
    samples = np.linspace(max(_FIT_FROM, form_factor.reach[0]), 0, _FIT_POINTS)
    with warnings.catch_warnings():
        # The degree is fixed on purpose, so AAA is not expected to reach its own tolerance.
        warnings.simplefilter("ignore", RuntimeWarning)
        fit = AAA(samples, form_factor(samples), max_terms=_DEGREE + 1, clean_up=False)
    poles, residues = fit.poles(), fit.residues()
    spurious = abs(residues) < _SMALLEST_RESIDUE
    values = (fit(s) - (residues[spurious] / (s[:, None] - poles[spurious])).sum(axis=1)).real

    below = np.flatnonzero(~spurious & (poles.real > 0) & (poles.real < THRESHOLD) & (abs(poles.imag) < 1))
    kept: list[int] = []
    expected = iter((stable_masses / stable_masses[0]) ** 2)
    for index in below[np.argsort(poles.real[below])]:
        if abs(poles[index] / next(expected, np.inf) - 1) > _LARGEST_MISMATCH:
            values[s > (poles.real[[index, *kept[-1:]]].sum() / 2)] = np.nan
            break
        kept.append(index)
    return Continuation(np.arange(1, len(kept) + 1), poles.real[kept], residues.real[kept], values)
