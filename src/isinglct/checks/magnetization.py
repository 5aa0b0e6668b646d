"""Checks of the lightcone's own ⟨σ⟩, whose only input is the spontaneous magnetization."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.arrays import Floats
from isinglct.checks.check import (
    E8,
    REST_FRAME,
    Check,
    Points,
    Source,
    absolute,
    bar_size,
    within_bars,
)
from isinglct.checks.plan import MAGNETIZATION_ETA
from isinglct.references import e8
from isinglct.references.vev_series import series_vev
from isinglct.vacuum.curve import MagnetizationCurve


def compare(response: Mapping[str, Floats], rest_frame: Points) -> Iterator[Check]:
    curve = MagnetizationCurve(response["g"], response["g_error"])
    (critical, small, large, middle), errors, _, _ = curve(np.array([0, -0.3, -10, MAGNETIZATION_ETA]))
    quantity = "<sigma> at eta 0, from the spontaneous magnetization"
    yield absolute(quantity, critical, e8.magnetization(), "1.2e-8", E8)
    yield bar_size("<sigma> at eta 0", errors[0], "1.9e-8")
    for eta, ours, claim in ((-0.3, small, "4e-9"), (-10, large, "3e-10")):
        source = Source("published", "series for the vacuum energy")
        yield absolute(f"<sigma> at eta {eta:g}", ours, series_vev(eta), claim, source)
    theirs, their_error = (
        rest_frame[MAGNETIZATION_ETA][name][0] for name in ("sigma_vev", "sigma_vev_error")
    )
    quantity = f"<sigma> at eta {MAGNETIZATION_ETA:g}"
    yield absolute(quantity, middle, theirs, "9e-7", REST_FRAME)
    yield within_bars(f"{quantity}, against the bars", middle, theirs, REST_FRAME, errors[-1], their_error)
