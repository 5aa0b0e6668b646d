"""From the matrices to everything above the threshold, at one η."""

from collections.abc import Sequence

import numpy as np

from isinglct.continuum.box import BoxLevels, Window
from isinglct.continuum.box_spectra import BoxSpectrum, truncations
from isinglct.continuum.box_tuning import TUNED
from isinglct.continuum.census import meson_at_edge, meson_count, rough_masses
from isinglct.continuum.cutoff import tuned_xi
from isinglct.continuum.density import fit_density
from isinglct.continuum.fit import fit_levels
from isinglct.continuum.mesons import narrow_mesons
from isinglct.continuum.phase_curve import PhaseCurve
from isinglct.continuum.poles import Resonance, resonances
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.continuum.verified import checked_continuum_delta_max, checked_continuum_eta
from isinglct.lightcone.matrices import Matrices, log_cutoff
from isinglct.vacuum.magnetization import sigma_vev
from isinglct.whole_line import table


def scattering_at(matrices: Matrices, soft: SoftFermion, eta: float) -> Scattering:
    eta = checked_continuum_eta(eta)
    return from_spectra(box_spectra(matrices, soft, eta), eta)


def box_spectra(matrices: Matrices, soft: SoftFermion, eta: float) -> list[BoxSpectrum]:
    """The costly half: the spectrum at every even truncation."""
    sizes = range(TUNED.lowest_truncation, checked_continuum_delta_max(matrices.delta_max) + 1, 2)
    solver, stable, vev = truncations(matrices, soft), table.point(eta).mass, sigma_vev(eta)
    xi, top = tuned_xi(matrices, eta, vev, stable.at(0)), stable.value[:2].sum()
    return [solver.spectrum(size, eta, vev, log_cutoff(size, xi), top) for size in sizes]


def from_spectra(spectra: Sequence[BoxSpectrum], eta: float) -> Scattering:
    """The cheap half: the fits. The shipped table says which levels are stable, as it does for `spectrum`."""
    stable = table.point(eta).mass
    window, count = Window(eta, sigma_vev(eta), *stable.value[:2].tolist()), len(stable.value)
    levels = BoxLevels.collect(window, spectra, count)
    mesons = meson_count(levels)
    fit = fit_levels(levels, count, stable.at(-1), rough_masses(spectra, window.top, mesons)[count:])
    phase = PhaseCurve.of(fit)
    rows = list(resonances(window, phase, count))
    above = list(narrow_mesons(window, stable.value, spectra, mesons + 1))
    if all(row.level > mesons + 1 for row in above) and (edge := meson_at_edge(window, spectra, mesons)):
        rows.append(Resonance(mesons + 1, *edge, np.nan, np.nan, "near_threshold+unmeasured"))
    return Scattering(
        delta_max=spectra[-1].delta_max,
        window=window,
        stable_masses=stable.value,
        resonances=(*rows, *above),
        phase=phase,
        rho_theta=fit_density(levels, levels.theta_weights, fit, phase),
        rho_sigma=fit_density(levels, levels.sigma_weights, fit, phase),
    )
