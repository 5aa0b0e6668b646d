"""Narrow mesons above m1 + m2, where several channels are open and there is no single phase.

Let G(z) be the two-fermion block of (M² − z)⁻¹. A meson's eigenvalue of z + G⁻¹, less its value in the block
alone, is the shift that states of more fermions give it. Off the real axis, and averaged over Δmax, that
shift no longer shows single levels. It is continued to the pole and added to the Bethe-Salpeter value.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from isinglct.arrays import Complexes, Floats
from isinglct.continuum.box import Window
from isinglct.continuum.box_spectra import BoxSpectrum
from isinglct.continuum.poles import Resonance
from isinglct.references.bethe_salpeter import meson_masses

# Im μ at which the shift is taken: above the spacing of the averaged levels, and below that of the mesons.
_HEIGHTS = np.array([0.1, 0.15, 0.2, 0.25])
# A wider meson has its pole too far from these heights for a polynomial to reach it.
_WIDEST = 0.05
# Nearer to η = 0 the other fermions are no small correction, and the fitted resonances are not reproduced.
_HIGHEST_ETA = -1.2
# A truncation counts from this Δmax, and from this `resolution` of the meson. So many must count.
_LOWEST, _LEAST_RESOLUTION, _FEWEST = 30, 1.5, 4
# No more mesons lie below 3·m1 at any accepted η.
_MOST = 24
# Against the fitted resonances of the window, the width is off by up to this share, and the mass by this
# share of the shift, which is not extrapolated in Δmax.
_WIDTH_SHARE, _SHIFT_SHARE = 0.3, 0.1
# Within this distance a threshold spoils the continuation, and the bar is as large as the width.
_NEAR_THRESHOLD = 0.25


def narrow_mesons(
    window: Window, stable: Floats, spectra: Sequence[BoxSpectrum], first: int
) -> Iterator[Resonance]:
    """From the level `first` on, up to 3·m1, beyond which nothing was tested."""
    if window.eta > _HIGHEST_ETA:
        return
    thresholds = np.append(np.add.outer(stable, stable), 3 * stable[0])
    for level, bare in enumerate(meson_masses(window.eta, window.vev, _MOST)[first - 1 :], first):
        used = [
            at
            for at in spectra
            if at.delta_max >= _LOWEST and window.resolution(bare, at.delta_max) > _LEAST_RESOLUTION
        ]
        if len(used) < _FEWEST or bare > 3 * window.lightest:
            return
        if (poles := _poles(used, level, bare)) is None:
            continue
        mass, width = poles[0].real, max(-2 * poles[0].imag, 0.0)
        is_near = abs(thresholds - mass).min() < _NEAR_THRESHOLD
        spread = poles - poles[0]
        width_error = np.hypot((1.0 if is_near else _WIDTH_SHARE) * width, 2 * abs(spread.imag).max())
        mass_error = math.hypot(_SHIFT_SHARE * (bare - mass), abs(spread.real).max(), width_error / 2)
        yield Resonance.flagged(
            level, mass, mass_error, width, width_error, near_threshold=is_near, inelastic=True
        )


def _poles(spectra: Sequence[BoxSpectrum], level: int, bare: float) -> Complexes | None:
    """The best estimate of M − iΓ/2, and then others. None if the meson is not narrow."""
    # A smooth taper averages the box's oscillation away better than a plain mean does.
    taper = np.sin(np.pi * np.arange(1, len(spectra) + 1) / (len(spectra) + 1))
    mass = bare
    for _ in range(2):
        shifts = np.array([_shifts(at, level, mass + 1j * _HEIGHTS[-1:]) for at in spectra])
        mass = np.sqrt(bare**2 + np.average(shifts[:, 0].real, weights=taper))
    shifts = np.array([_shifts(at, level, mass + 1j * _HEIGHTS) for at in spectra])
    poles = []
    for weights, degree in ((taper, 2), (taper, 1), (taper, 3), (None, 2)):
        polynomial = np.polyfit(1j * _HEIGHTS, np.average(shifts, axis=0, weights=weights), degree)
        pole = complex(mass)
        for _ in range(6):
            pole = complex(np.sqrt(bare**2 + np.polyval(polynomial, pole - mass)))
            if abs(pole - mass) > _HEIGHTS[0]:
                return None
        poles.append(pole)
    return np.array(poles) if -2 * poles[0].imag < _WIDEST else None


def _shifts(spectrum: BoxSpectrum, level: int, masses: Complexes) -> Complexes:
    bare, states = np.linalg.eigh(spectrum.block)
    parts, z = states.T @ spectrum.two_fermion, masses**2
    values, vectors = np.linalg.eig(parts / (spectrum.masses**2 - z[:, None, None]) @ parts.T)
    own = abs(vectors[:, level - 1]).argmax(axis=1)
    return z + 1 / values[np.arange(len(z)), own] - bare[level - 1]
