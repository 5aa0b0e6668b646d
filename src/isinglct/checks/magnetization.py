"""This module checks the lightcone's own ⟨σ⟩, whose only input is the spontaneous magnetization."""

from collections.abc import Iterator, Mapping

from isinglct.arrays import Floats
from isinglct.checks.check import E8, REST_FRAME, Check, Source, agreeing, within_bars
from isinglct.checks.plan import MAGNETIZATION_ETA
from isinglct.extrapolation.limit_point import LimitPoints
from isinglct.numerics.estimate import Estimate
from isinglct.references import e8
from isinglct.references.vev_series import series_vev
from isinglct.vacuum.curve import MagnetizationCurve


def against_known_values(response: Mapping[str, Floats]) -> Iterator[Check]:
    """Yield checks of the ⟨σ⟩ that follows from response.csv, against E8 and the published series."""
    critical = _integrated_vev(response, 0.0)
    quantity = "<sigma> at eta 0, from the spontaneous magnetization"
    yield within_bars(quantity, critical.value, e8.magnetization(), E8, critical.error)
    # So near to their ends, the series are far more accurate than we are.
    source = Source("published", "series for the vacuum energy")
    for eta in (-0.3, -10):
        ours = _integrated_vev(response, eta)
        yield within_bars(f"<sigma> at eta {eta:g}", ours.value, series_vev(eta), source, ours.error)


def against_equal_time(response: Mapping[str, Floats], rest_frame: LimitPoints) -> Iterator[Check]:
    """Yield the check of the ⟨σ⟩ that follows from response.csv, at an η where both series are poor."""
    ours = _integrated_vev(response, MAGNETIZATION_ETA)
    theirs = rest_frame[MAGNETIZATION_ETA].sigma_vev.at(0)
    yield agreeing(f"<sigma> at eta {MAGNETIZATION_ETA:g}", ours, theirs, REST_FRAME)


def _integrated_vev(response: Mapping[str, Floats], eta: float) -> Estimate:
    """Return ⟨σ⟩ at one η, integrated from the lightcone's g = χ/⟨σ⟩."""
    curve = MagnetizationCurve(response["g"], response["g_error"])
    return Estimate.of(curve([eta]), "sigma_vev").at(0)
