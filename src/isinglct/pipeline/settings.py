"""This module is the schema of the config. The defaults, and what each key means, are in defaults.yaml."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from isinglct import limits
from isinglct.continuum import verified
from isinglct.errors import InputError
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.regulator import REGULATORS, checked_regulator
from isinglct.lightcone.wanted_levels import checked_levels
from isinglct.minimal_models import kac
from isinglct.particles import ranges as particle_ranges
from isinglct.pipeline.spelling import (
    MOST_POINTS,
    check_keys,
    grid,
    number,
    whole_number,
    word,
)
from isinglct.volume import circle_ranges

_MOST_PANELS = 6
_SMALLEST_DELTA_MAX = max(regulator.smallest_delta_max for regulator in REGULATORS.values())
_CIRCLES = limits.EQUAL_TIME_PHASE_RANGES


def _within(smallest: float, largest: float, parse: Callable[[Any], Any]) -> BeforeValidator:
    def check(value: object) -> Any:
        parsed = parse(value)
        if not smallest <= parsed <= largest:
            raise InputError(f"{value} is out of range: use {smallest:g} to {largest:g}")
        return parsed

    return BeforeValidator(check)


def _whole(smallest: int, largest: int) -> BeforeValidator:
    return _within(smallest, largest, whole_number)


def _real(smallest: float, largest: float) -> BeforeValidator:
    return _within(smallest, largest, lambda value: float(number(value)))


def _length(shortest: int, longest: int) -> AfterValidator:
    def check(values: tuple[Any, ...]) -> tuple[Any, ...]:
        if not shortest <= len(values) <= longest:
            bound = f"at least {shortest}" if len(values) < shortest else f"at most {longest:,}"
            raise InputError(f"there are {len(values)} values: give {bound}")
        return values

    return AfterValidator(check)


def _even(value: int) -> int:
    if value % 2:
        raise InputError(f"{value} is odd: use an even number")
    return value


def _etas(value: object, highest: float = 0.0) -> tuple[float, ...]:
    return tuple(dict.fromkeys(limits.checked_eta(point, highest) for point in grid(value)))


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


def _one_or_several(values: tuple[Any, ...]) -> Any:
    """Return a lone value bare, so that the rules of users get a list only where the config has several."""
    return values[0] if len(values) == 1 else values


def _style_file(value: object) -> str:
    if word(value) in ("", "none"):
        return "none"
    path = Path(str(value).strip()).expanduser()
    if not path.is_file():
        raise InputError(f"there is no file {path.absolute()}: name a Matplotlib style file, or none")
    return str(path)


def _levels(value: object) -> str | int:
    levels = whole_number(value) if word(value)[:1].isdigit() else word(value)
    checked_levels(levels, limits.LARGEST_DELTA_MAX)
    return levels


def _shards(value: object) -> str | int:
    if word(value) == "auto":
        return "auto"
    if not word(value).isdecimal() or not 1 <= whole_number(value) <= 1000:
        raise InputError(f"{value!r} is not a number of jobs: use auto, or 1 to 1000")
    return whole_number(value)


def _choice(name: str, choices: tuple[str, ...]) -> BeforeValidator:
    return BeforeValidator(lambda value: limits.checked_choice(name, word(value), choices))


def _any_eta(eta: float) -> float:
    return limits.checked_eta(eta, limits.LARGEST_ETA)


def _circle_momenta(value: object) -> list[int]:
    return circle_ranges.checked_momenta(grid(value))


_Grid = BeforeValidator(grid)
_Axis = Annotated[tuple[Annotated[float, _real(-1e8, 1e8)], ...], _Grid, _length(1, 10_000)]
_Listed = BeforeValidator(_listed)
_Distinct = AfterValidator(lambda values: tuple(dict.fromkeys(values)))
_Etas = Annotated[tuple[float, ...], BeforeValidator(_etas)]
_DeltaMax = Annotated[int, _whole(_SMALLEST_DELTA_MAX, limits.LARGEST_DELTA_MAX)]
_EtasOfBothPhases = Annotated[
    tuple[float, ...], BeforeValidator(partial(_etas, highest=limits.HIGHEST_LIGHTCONE_ETA))
]
_Regulator = Annotated[str, BeforeValidator(lambda value: checked_regulator(word(value)))]
_Ascending = AfterValidator(lambda values: tuple(sorted(values)))
_Volume = Annotated[float, _real(1, 30)]
_Label = Annotated[int, _whole(1, 1000)]
_Level = Annotated[int, _whole(1, 100)]


class _Section(BaseModel):
    model_config = ConfigDict(frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, value: object) -> object:
        keys = list(cls.model_fields)
        if not isinstance(value, dict):
            raise InputError(f"{str(value)[:40]!r} is not a section: give keys among {', '.join(keys)}")
        check_keys(value, keys)
        missing = [key for key in keys if key not in value]
        if missing:
            raise InputError(f"{missing[0]} is missing: give {' and '.join(keys)}")
        return value


class FormFactorsSection(_Section):
    eta: _Etas
    levels: _Level
    s: Annotated[tuple[float, ...], _Grid, _length(1, 10_000)]


class SpectralDensitySection(_Section):
    window: Annotated[float, _real(0.01, 100)]
    largest_mu: Annotated[float, _real(1, 200)]


class Setup(_Section):
    momentum: Annotated[int, _whole(1, 50)]
    cutoff: Annotated[int, _whole(5, 100)]

    @model_validator(mode="after")
    def _depth_fits(self) -> Self:
        if (self.cutoff - self.momentum) % 2 or not 4 <= self.cutoff - self.momentum <= 50:
            gap = "an even number from 4 to 50"
            raise InputError(f"cutoff = {self.cutoff} must exceed the momentum, {self.momentum}, by {gap}")
        return self


class RestFrameSection(_Section):
    eta: Annotated[tuple[Annotated[float, _real(-100, 100)], ...], _Grid]
    cutoff: Annotated[int, _whole(4, 50), AfterValidator(_even)]
    volume: _Volume


class RestFrameLimitSection(_Section):
    eta: Annotated[tuple[Annotated[float, _real(-2.5, limits.LARGEST_ETA)], ...], _Grid]
    cutoff: Annotated[int, _whole(28, 50), AfterValidator(_even)]


class EqualTimeSection(_Section):
    eta: Annotated[tuple[Annotated[float, _real(-100, 0)], ...], BeforeValidator(_etas)]
    setups: Annotated[tuple[Setup, ...], _Listed, _Distinct]
    volumes: Annotated[tuple[_Volume, ...], _Grid, _length(1, 100)]
    rest_frame: RestFrameSection
    limit: RestFrameLimitSection


class ConvergedSection(_Section):
    eta: _EtasOfBothPhases
    delta_max: Annotated[int, _whole(limits.SMALLEST_CONVERGED_DELTA_MAX, limits.LARGEST_DELTA_MAX)]


class LogScan(_Section):
    smallest: Annotated[float, _real(1e-8, 1e8)]
    largest: Annotated[float, _real(1e-8, 1e8)]
    points: Annotated[int, _whole(2, 1000)]


class MagnetizationSection(_Section):
    eta: _EtasOfBothPhases


class SpectraSection(SpectralDensitySection):
    eta: _Etas
    delta_max: _DeltaMax
    r: LogScan


class ParticlesSection(_Section):
    eta: Annotated[tuple[Annotated[float, AfterValidator(particle_ranges.checked_particle_eta)], ...], _Grid]
    levels: _Level
    s: Annotated[
        tuple[Annotated[float, _real(particle_ranges.LOWEST_S["lightcone"], 0)], ...], _Grid, _length(1, 1000)
    ]
    equal_time_eta: Annotated[
        tuple[Annotated[float, _real(particle_ranges.LOWEST_EQUAL_TIME_ETA, limits.LARGEST_ETA)], ...], _Grid
    ]
    x: Annotated[tuple[Annotated[float, _real(0, 1)], ...], _Grid, _length(1, 10_000)]


class CirclesSection(_Section):
    eta: Annotated[tuple[Annotated[float, _real(*_CIRCLES["eta"])], ...], _Grid]
    volumes: Annotated[tuple[Annotated[float, _real(*_CIRCLES["volume"])], ...], _Grid, _length(1, 100)]
    cutoff: Annotated[int, _within(*_CIRCLES["cutoff"], whole_number), AfterValidator(_even)]


class ContinuumSection(_Section):
    eta: Annotated[tuple[Annotated[float, AfterValidator(verified.checked_continuum_eta)], ...], _Grid]
    delta_max: Annotated[int, _whole(verified.SMALLEST_DELTA_MAX, verified.LARGEST_DELTA_MAX)]
    rapidity_step: Annotated[float, _real(1e-4, 0.5)]
    equal_time: CirclesSection


class DispersionSection(_Section):
    eta: Annotated[float, BeforeValidator(lambda value: _any_eta(float(number(value))))]
    q: _Axis


class StructureFactorSection(_Section):
    eta: Annotated[tuple[Annotated[float, AfterValidator(_any_eta)], ...], _Grid]
    q: _Axis
    omega: _Axis
    resolution: Annotated[float, _real(1e-3, 1e3)]
    shape: Annotated[str, _choice("shape", limits.SHAPES)]
    operator: Annotated[str, _choice("operator", limits.OPERATORS)]
    source: Annotated[str, _choice("source", ("shipped", "computed"))]
    dispersion: DispersionSection


class ThermodynamicsSection(_Section):
    eta: Annotated[tuple[Annotated[float, AfterValidator(_any_eta)], ...], _Grid]


class FiniteVolumeSection(ThermodynamicsSection):
    length: Annotated[_Axis, _Ascending]
    momentum: Annotated[tuple[int, ...], BeforeValidator(_circle_momenta), _length(1, 100), _Ascending]
    levels: Annotated[int, _whole(1, circle_ranges.MOST_LEVELS)]

    @model_validator(mode="after")
    def _lengths_fit(self) -> Self:
        for eta in self.eta:
            circle_ranges.check_length(eta, min(self.length))
            circle_ranges.check_length(eta, max(self.length))
        return self


class ModelLabels(_Section):
    p: _Label
    q: _Label
    r: _Label
    s: _Label

    @model_validator(mode="after")
    def _exists(self) -> Self:
        kac.Deformation(self.p, self.q, self.r, self.s)
        return self


class MinimalModelsSection(_Section):
    delta_max: Annotated[int, _whole(kac.SMALLEST_CONVERGED_DELTA_MAX, limits.LARGEST_DELTA_MAX)]
    models: Annotated[tuple[ModelLabels, ...], _Listed, _Distinct]


class FormFactorPanel(_Section):
    eta: Annotated[float, BeforeValidator(lambda value: limits.checked_eta(float(number(value))))]
    levels: Annotated[tuple[_Level, ...], _Listed, _Distinct, _length(1, _MOST_PANELS)]


class FiguresSection(_Section):
    largest_delta_max: _DeltaMax
    e8_delta_max: _DeltaMax
    scan_eta: Annotated[_Etas, _length(0, _MOST_PANELS)]
    low_delta_max: _DeltaMax
    vev_ratio: LogScan
    weak_field: LogScan
    form_factors: Annotated[tuple[FormFactorPanel, ...], _Listed, _length(1, _MOST_PANELS)]
    convergence_eta: Annotated[_Etas, _length(1, _MOST_PANELS)]
    timing_delta_max: Annotated[tuple[_DeltaMax, ...], _Grid, _length(1, 100)]
    style: Annotated[str, BeforeValidator(_style_file)]


class JobsSection(_Section):
    batch_seconds: Annotated[float, _real(0, 1e6)]
    sigma_shards: Annotated[str | int, BeforeValidator(_shards)]


class Settings(_Section):
    delta_max: Annotated[tuple[_DeltaMax, ...], _Grid, _length(1, 100), _Ascending]
    eta: Annotated[_Etas, _length(1, MOST_POINTS + 1)]
    regulator: Annotated[tuple[_Regulator, ...], _Listed, _Distinct, _length(1, 100)]
    sigma_vev: Annotated[str, BeforeValidator(lambda value: limits.checked_vev_source(word(value)))]
    levels: Annotated[str | int, BeforeValidator(_levels)]
    form_factors: FormFactorsSection
    spectral_density: SpectralDensitySection
    equal_time: EqualTimeSection
    converged: ConvergedSection
    magnetization: MagnetizationSection
    spectra: SpectraSection
    particles: ParticlesSection
    continuum: ContinuumSection
    structure_factor: StructureFactorSection
    thermodynamics: ThermodynamicsSection
    finite_volume: FiniteVolumeSection
    minimal_models: MinimalModelsSection
    figures: FiguresSection
    jobs: JobsSection

    @model_validator(mode="after")
    def _levels_exist(self) -> Self:
        smallest = self.delta_max[0]
        states = state_count(smallest)
        if isinstance(self.levels, int) and self.levels > states:
            problem = f"levels = {self.levels}, but delta_max = {smallest} has only {states} states"
            raise InputError(f"{problem}: raise delta_max, or ask for fewer levels")
        return self

    def as_config(self) -> dict[str, Any]:
        """Return the settings as the plain dict that the rules read."""
        config = self.model_dump()
        for key in ("delta_max", "regulator"):
            config[key] = _one_or_several(config[key])
        return config


def validate(config: Mapping[str, Any]) -> Settings:
    """Return the checked settings, or raise an InputError that names up to three bad keys."""
    try:
        return Settings.model_validate(dict(config))
    except ValidationError as error:
        lines = []
        for problem in error.errors()[:3]:
            key = ".".join(part for part in problem["loc"] if isinstance(part, str))
            message = problem["msg"].removeprefix("Value error, ")
            lines.append(f"config key {key}: {message}" if key else f"config: {message}")
        raise InputError("\n".join(dict.fromkeys(lines))) from None
