"""From the matrices to the phase shift, the densities and the resonances of the elastic window, at one η."""

from collections.abc import Sequence

from isinglct.continuum.box import BoxLevels, Window
from isinglct.continuum.box_spectra import BoxSpectrum, box_spectra
from isinglct.continuum.box_tuning import TUNED
from isinglct.continuum.census import meson_count, rough_masses
from isinglct.continuum.fit import fit_levels
from isinglct.continuum.scattering import Scattering
from isinglct.continuum.soft_fermion import SoftFermion
from isinglct.lightcone.matrices import Matrices
from isinglct.whole_line import table


def scattering_at(
    matrices: Matrices, soft: SoftFermion, eta: float, largest: Sequence[BoxSpectrum] = ()
) -> Scattering:
    """`largest` are the spectra of the last few truncations, if the absorber has solved them already."""
    sizes = range(TUNED.lowest_truncation, matrices.delta_max + 1 - 2 * len(largest), 2)
    spectra = [*box_spectra(matrices, soft, eta, sizes), *largest]
    # The shipped table says which levels are stable, as it does for `spectrum`.
    window, stable = Window.at(eta), table.point(eta)
    levels = BoxLevels.collect(window, spectra, len(stable))
    rough = rough_masses(spectra, window.top, meson_count(levels))[len(stable) :]
    return Scattering.of(fit_levels(levels, len(stable), stable.mass.at(-1), rough), stable.mass.value)
