"""Checks of the lightcone's own ⟨σ⟩, whose only input is the spontaneous magnetization."""

from collections.abc import Iterator, Mapping

import numpy as np

from isinglct.arrays import Floats
from isinglct.checks.check import Check, Points, largest, within_bars
from isinglct.checks.plan import MAGNETIZATION_ETA
from isinglct.extrapolation.magnetization import MagnetizationCurve
from isinglct.references import e8
from isinglct.references.vev_series import series_vev
from isinglct.response_table import CRITICAL_OFFSET, RESPONSE

_TOLERANCE = 5e-8
# In error bars. Rounding differs between machines, and an extrapolation magnifies it.
_STORED_TOLERANCE = 0.2


def compare(response: Mapping[str, Floats], rest_frame: Points) -> Iterator[Check]:
    curve = MagnetizationCurve(response["g"], response["g_error"])
    (critical, small, large, middle), errors, _, _ = curve(np.array([0, -0.3, -10, MAGNETIZATION_ETA]))
    yield Check(
        "<sigma> at eta 0, from the spontaneous magnetization", critical, e8.magnetization(), _TOLERANCE, "E8"
    )
    for eta, ours in ((-0.3, small), (-10, large)):
        yield Check(f"<sigma> at eta {eta:g}", ours, series_vev(eta), _TOLERANCE, "published series")
    theirs, their_error = (
        rest_frame[MAGNETIZATION_ETA][name][0] for name in ("sigma_vev", "sigma_vev_error")
    )
    yield within_bars(
        f"<sigma> at eta {MAGNETIZATION_ETA:g}",
        middle,
        theirs,
        "equal-time rest frame",
        errors[-1],
        their_error,
    )

    g, g_errors = np.transpose(RESPONSE)
    changes = [
        *(response["g"][:-1] - g) / g_errors,
        *(response["g_error"][:-1] / g_errors - 1),
        (response["offset"][-1] - CRITICAL_OFFSET) / response["offset_error"][-1],
    ]
    source = "the table behind sigma_vev, which `make response-table` writes"
    yield largest(
        "largest change of chi/<sigma> on recomputing it, in error bars", changes, _STORED_TOLERANCE, source
    )
