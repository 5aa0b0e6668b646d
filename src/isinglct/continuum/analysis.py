"""From the matrices to everything above the threshold, at one η."""

from collections.abc import Sequence

import numpy as np

from isinglct.arrays import Floats
from isinglct.continuum.box import BoxLevels, Window
from isinglct.continuum.census import meson_at_edge, meson_count, rough_masses
from isinglct.continuum.cutoff import tuned_xi
from isinglct.continuum.density import fit_density
from isinglct.continuum.fit import fit_levels
from isinglct.continuum.mesons import narrow_mesons
from isinglct.continuum.phase import PhaseCurve
from isinglct.continuum.poles import Resonance, resonances
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.continuum.truncations import BoxSpectrum, truncations
from isinglct.continuum.verified import checked_continuum_delta_max, checked_continuum_eta
from isinglct.errors import InputError
from isinglct.extrapolation.extrapolate import converge
from isinglct.lightcone.matrices import Matrices, log_cutoff
from isinglct.numerics.series import Estimate
from isinglct.vacuum.magnetization import magnetization

# Lower truncations add more error than information.
_LOWEST_TRUNCATION = 24


def scattering_at(matrices: Matrices, soft: SoftFermion, eta: float) -> Scattering:
    stable = converge(matrices, eta, magnetization(eta))
    return scatter(matrices, soft, eta, stable.sigma_vev, stable.masses, stable.mass_errors)


def scatter(
    matrices: Matrices, soft: SoftFermion, eta: float, vev: float, masses: Floats, mass_errors: Floats
) -> Scattering:
    """`vev` is ⟨σ⟩, and `masses` are those of all the stable levels at Δmax = ∞, with their errors."""
    eta, stable = checked_continuum_eta(eta), _checked_stable(masses, mass_errors)
    return from_spectra(box_spectra(matrices, soft, eta, vev, stable), eta, vev, stable)


def box_spectra(
    matrices: Matrices, soft: SoftFermion, eta: float, vev: float, stable: Estimate
) -> list[BoxSpectrum]:
    """The costly half of `scatter`: the spectrum at every even truncation."""
    sizes = range(_LOWEST_TRUNCATION, checked_continuum_delta_max(matrices.delta_max) + 1, 2)
    solver, top = truncations(matrices, soft), stable.value[0] + stable.value[1]
    xi = tuned_xi(matrices, eta, vev, Estimate(stable.value[0], stable.error[0]))
    return [solver.spectrum(size, eta, vev, log_cutoff(size, xi), top) for size in sizes]


def from_spectra(spectra: Sequence[BoxSpectrum], eta: float, vev: float, stable: Estimate) -> Scattering:
    """The cheap half: the fits."""
    window, count = Window(eta, float(vev), *stable.value[:2].tolist()), len(stable.value)
    is_doubtful = bool(stable.value[-1] + stable.error[-1] > 2 * window.lightest)
    levels = BoxLevels.collect(window, spectra, count - int(is_doubtful))
    mesons = meson_count(levels)
    rough = rough_masses(spectra, window.top, mesons)[count:]
    fit = fit_levels(levels, count, Estimate(stable.value[-1], stable.error[-1]), rough)
    phase = PhaseCurve.of(fit)
    rows = list(resonances(window, phase, count, is_doubtful))
    above = list(narrow_mesons(window, stable.value, spectra, mesons + 1))
    if all(row.level > mesons + 1 for row in above) and (edge := meson_at_edge(window, spectra, mesons)):
        # Such a loose pair hardly decays. Wherever the fit takes over, it is narrower than the meson below.
        rows.append(Resonance.flagged(mesons + 1, *edge, 0.0, rows[-1].width, near_threshold=True))
    return Scattering(
        delta_max=spectra[-1].delta_max,
        window=window,
        stable_masses=stable.value,
        resonances=(*rows, *above),
        phase=phase,
        rho_theta=fit_density(levels, levels.theta_weights, fit, phase),
        rho_sigma=fit_density(levels, levels.sigma_weights, fit, phase),
    )


def _checked_stable(masses: Floats, errors: Floats) -> Estimate:
    masses, errors = np.asarray(masses, dtype=float), np.asarray(errors, dtype=float)
    is_valid = masses.ndim == 1 and masses.shape == errors.shape and len(masses) >= 2
    if not (is_valid and np.all(np.diff(masses) > 0) and masses[-1] <= 2 * masses[0] and np.all(errors >= 0)):
        raise InputError("give the masses of all the stable levels, ascending, and an error for each")
    return Estimate(masses, errors)
