"""This module makes the rows of the tables of the structure factor."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from isinglct.continuum.instrument import Instrument, warn_of_resolution
from isinglct.continuum.weights import SpectralWeights
from isinglct.pipeline.tables import Rows

STRUCTURE_COLUMNS = "eta operator shape resolution q omega s s_error"


def structure_groups(
    weights_at: Callable[[float], SpectralWeights],
    etas: Iterable[float],
    momenta: Iterable[float],
    settings: Mapping[str, Any],
) -> Iterator[Rows]:
    """Yield the `STRUCTURE_COLUMNS` for each η, and warn as the library does. Beyond the reach, `s` is empty.

    `settings` is the config's section `structure_factor`.
    """
    labels = {name: settings[name] for name in ("resolution", "shape", "operator")}
    instrument = Instrument(np.sort(list(momenta)), np.sort(settings["omega"]), **labels)
    finest = {}
    for eta in etas:
        weights = weights_at(eta)
        finest[eta] = instrument.finest_resolution(weights)
        yield {"eta": eta, **labels, **instrument.columns(instrument.structure_factor(weights))}
    warn_of_resolution(finest)
    instrument.warn_of_gaps()
