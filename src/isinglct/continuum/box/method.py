"""This module solves one η with the box: from the matrices to the results of the elastic window."""

from collections.abc import Sequence

from isinglct.continuum.box.box_tuning import TUNED
from isinglct.continuum.box.census import meson_count, rough_masses
from isinglct.continuum.box.levels import BoxLevels
from isinglct.continuum.box_spectra import BoxMatrices, BoxSpectrum, box_spectra
from isinglct.continuum.fit import fit_levels
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.window import Window
from isinglct.whole_line import table


def solve_box(matrices: BoxMatrices, eta: float, solved: Sequence[BoxSpectrum] = ()) -> Scattering:
    """Return the phase shift, the densities and the resonances of the elastic window, from every even Δmax.

    `solved` are the spectra of the last few truncations in ascending order, if the absorber has them already.
    """
    truncations = range(TUNED.lowest_truncation, matrices.delta_max + 1 - 2 * len(solved), 2)
    spectra = [*box_spectra(matrices, eta, truncations), *solved]
    window = Window.at(eta)
    # The shipped table says which levels are stable, as it does for `spectrum`.
    stable = table.point(eta)
    levels = BoxLevels.collect(window, spectra, len(stable))
    mesons = rough_masses(spectra, window.top, meson_count(levels))
    fit = fit_levels(levels, len(stable), stable.mass.at(-1), mesons[len(stable) :])
    return Scattering.of(fit, stable.mass.value)
