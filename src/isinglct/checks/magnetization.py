"""Checks of the lightcone's own ⟨σ⟩, whose only input is the spontaneous magnetization."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.arrays import Floats
from isinglct.checks.check import E8, REST_FRAME, Check, Source, agreeing, within_bars
from isinglct.checks.plan import MAGNETIZATION_ETA
from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.numerics.estimate import Estimate
from isinglct.references import e8
from isinglct.references.vev_series import series_vev
from isinglct.vacuum.curve import MagnetizationCurve


def compare(response: Mapping[str, Floats], rest_frame: LimitPoints) -> Iterator[Check]:
    curve = MagnetizationCurve(response["g"], response["g_error"])
    (critical, small, large, middle), errors, _, _ = curve(np.array([0, -0.3, -10, MAGNETIZATION_ETA]))
    quantity = "<sigma> at eta 0, from the spontaneous magnetization"
    yield within_bars(quantity, critical, e8.magnetization(), E8, errors[0])
    # So near to their ends, the series are far more accurate than we are.
    source = Source("published", "series for the vacuum energy")
    for eta, ours, error in ((-0.3, small, errors[1]), (-10, large, errors[2])):
        yield within_bars(f"<sigma> at eta {eta:g}", ours, series_vev(eta), source, error)
    theirs = rest_frame[MAGNETIZATION_ETA].sigma_vev.at(0)
    yield agreeing(f"<sigma> at eta {MAGNETIZATION_ETA:g}", Estimate(middle, errors[-1]), theirs, REST_FRAME)
