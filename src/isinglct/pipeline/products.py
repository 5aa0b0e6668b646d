"""The tables and figures of a run, and what each is made from."""

import math
from dataclasses import dataclass
from typing import Any

from isinglct.checks import plan as check_plan
from isinglct.lightcone.counting import state_count
from isinglct.lightcone.levels import checked_levels
from isinglct.memory import library_megabytes
from isinglct.pipeline import costs
from isinglct.pipeline.costs import Cost
from isinglct.pipeline.paths import FIGURES, RESULTS, TABLES
from isinglct.pipeline.stages import Stages
from isinglct.pipeline.tasks import Source, joined

# Any value serves for figure 7, which depends on ⟨σ⟩/η² alone.
_SCAN_VEV = 1.5
_FIGURE_TABLES = {
    "fig01_e8_spectrum": ("e8_scan", "e8_spectral"),
    "fig02_e8_form_factors": ("e8_form_factors",),
    "fig03_continuation": ("continuation",),
    "fig04_spectrum": ("spectral_density", "truncation_scan"),
    "fig05_low_truncation": ("low_truncation", "equal_time"),
    "fig06_equal_time": ("spectrum", "equal_time"),
    "fig07_vev_scan": ("vev_scan", "equal_time"),
    "fig08_weak_field": ("weak_field",),
    "fig09_form_factors": ("form_factors",),
    "fig10_spectral_density": ("spectral_density", "smoothed_density", "mesons"),
    "convergence_plot": ("convergence",),
    "timing_plot": ("timing",),
}


def plan_products(stages: Stages) -> None:
    products = _Products(stages, {})
    products.main_sweep()
    products.whole_spectra()
    products.integrable_point()
    products.other_sweeps()
    products.equal_time()
    products.extrapolation()
    products.checks()
    products.timing()
    products.figures()


@dataclass(frozen=True)
class _Products:
    stages: Stages
    tables: dict[str, Source]

    @property
    def figure_delta_max(self) -> int:
        return min(self.stages.settings.delta_max, self.stages.settings.figures.largest_delta_max)

    def table(
        self,
        name: str,
        *more_files: str,
        script: str | None = None,
        cost: Cost | None = None,
        **arguments: Any,
    ) -> None:
        """The arguments that are a Source are the script's inputs, and the others its options."""
        inputs = {role: value for role, value in arguments.items() if isinstance(value, Source)}
        options = {role: value for role, value in arguments.items() if role not in inputs}
        outputs = [TABLES / file for file in (f"{name}.csv", *more_files)]
        self.tables[name] = self.stages.tasks.published(
            f"{name}_table", f"tables/{script or name}.py", outputs, inputs, cost or Cost(), options
        )

    def main_sweep(self) -> None:
        stages, settings = self.stages, self.stages.settings
        delta_max, etas = settings.delta_max, settings.eta
        labels: dict[str, Any] = {"delta_max": delta_max, "regulator": settings.regulator}
        levels = checked_levels(settings.levels, delta_max)
        cost = _rows(len(etas) * (state_count(delta_max) if levels == "all" else 30))
        self.table("spectrum", observables=stages.observables(delta_max, etas, levels), cost=cost, **labels)
        self.table("regulator", xi=stages.xi(delta_max, etas), **labels)
        self.table(
            "table1", "table1.tex", observables=stages.observables(delta_max, [0.0], 3), delta_max=delta_max
        )

        wanted, panels = settings.form_factors, settings.figures.form_factors
        etas = (*wanted.eta, *(panel.eta for panel in panels))
        self.table(
            "form_factors",
            eigenstates=stages.eigenstates(delta_max, etas, "stable"),
            stress=stages.stress(delta_max),
            levels=sorted(
                {*range(1, wanted.levels + 1), *(level for panel in panels for level in panel.levels)}
            ),
            s=wanted.s,
            cost=costs.mapped(delta_max, 1).plus(
                Cost(len(etas) * (0.1 + 3e-8 * state_count(delta_max) ** 2))
            ),
            **labels,
        )

    def whole_spectra(self) -> None:
        stages, settings, delta_max = self.stages, self.stages.settings, self.figure_delta_max
        observables, density = stages.observables(delta_max, settings.eta, "all"), settings.spectral_density
        shared: dict[str, Any] = {
            "observables": observables,
            "delta_max": delta_max,
            "regulator": settings.regulator,
            "cost": _rows(len(settings.eta) * (state_count(delta_max) + 500)),
        }
        self.table("spectral_density", **shared)
        self.table("smoothed_density", window=density.window, largest_mu=density.largest_mu, **shared)
        # No meson is lighter than two quarks, and at η = 0 the n-th has M² ≈ 32 n.
        in_view = [eta for eta in settings.eta if -2 * eta < density.largest_mu]
        self.table(
            "mesons", mesons=stages.mesons(in_view, min(60, math.ceil(density.largest_mu**2 / 32) + 1))
        )

        etas = settings.figures.scan_eta
        self.table(
            "truncation_scan",
            "truncation_fits.csv",
            matrices=stages.matrices(delta_max),
            xi=stages.xi(delta_max, etas),
            delta_max=delta_max,
            cost=_dense_solves(delta_max, 2 * len(etas)),
        )

    def integrable_point(self) -> None:
        stages, delta_max = self.stages, self.figure_delta_max
        shared: dict[str, Any] = {
            "matrices": stages.matrices(delta_max),
            "delta_max": delta_max,
            "cost": _dense_solves(delta_max, 2),
        }
        self.table("e8_scan", **shared)
        self.table("e8_spectral", basis=stages.basis(delta_max), **shared)

        delta_max = min(stages.settings.delta_max, stages.settings.figures.e8_delta_max)
        shared = {
            "eigenstates": stages.eigenstates(delta_max, [0.0], "stable"),
            "stress": stages.stress(delta_max),
            "delta_max": delta_max,
            "cost": costs.mapped(delta_max, 1),
        }
        self.table("e8_form_factors", **shared)
        self.table("continuation", "poles.csv", **shared)

    def other_sweeps(self) -> None:
        stages, settings, delta_max = self.stages, self.stages.settings, self.figure_delta_max
        low = min(settings.delta_max, settings.figures.low_delta_max)
        observables = stages.observables(low, settings.eta, 7)
        self.table(
            "low_truncation",
            script="spectrum",
            observables=observables,
            delta_max=low,
            regulator=settings.regulator,
        )

        ratios = settings.figures.vev_ratio.values()
        etas = [-_rounded(math.sqrt(_SCAN_VEV / ratio)) for ratio in ratios]
        observables = stages.observables(delta_max, etas, 3, _SCAN_VEV)
        self.table("vev_scan", observables=observables, delta_max=delta_max, vev=_SCAN_VEV)

        etas = [-_rounded(field ** (-8 / 15)) for field in settings.figures.weak_field.values()]
        self.table("weak_field", observables=stages.observables(delta_max, etas, 5), delta_max=delta_max)

    def equal_time(self) -> None:
        wanted = self.stages.settings.equal_time
        rest = wanted.rest_frame
        units = [(0, rest.cutoff, rest.volume, rest.eta)] + [
            (setup.momentum, setup.cutoff, volume, wanted.eta)
            for setup in wanted.setups
            for volume in wanted.volumes
        ]
        self.table("equal_time", units=joined(self.stages.equal_time(*unit) for unit in sorted(units)))

    def extrapolation(self) -> None:
        stages, settings = self.stages, self.stages.settings
        delta_max, etas = settings.converged.delta_max, settings.figures.convergence_eta
        self.table("converged", ladders=stages.ladders(settings.converged.eta))
        cost = costs.mapped(delta_max).plus(costs.xi(delta_max).times(4 * len(etas)))
        self.table(
            "convergence",
            ladders=stages.ladders(etas),
            matrices=stages.matrices(delta_max),
            delta_max=delta_max,
            cost=cost,
        )

    def checks(self) -> None:
        stages = self.stages
        # The checks read the same files as the user's tables, unless those are too small.
        delta_max = max(stages.settings.delta_max, check_plan.PAPER_DELTA_MAX)
        self.table(
            "checks",
            basis=stages.basis(delta_max),
            matrices=stages.matrices(delta_max),
            stress=stages.stress(delta_max),
            equal_time=stages.equal_time(*check_plan.EQUAL_TIME_SETUP, check_plan.EQUAL_TIME_ETAS),
            delta_max=delta_max,
            cost=costs.mapped(delta_max, 4).plus(Cost(8, costs.basis(delta_max).megabytes)),
        )
        verdict = [RESULTS / "receipts" / "checks_passed.txt"]
        stages.tasks.published(
            "verdict", "verdict.py", verdict, {"checks": self.tables["checks"]}, Cost(), {}
        )

    def timing(self) -> None:
        sizes = sorted(self.stages.settings.figures.timing_delta_max)
        cost = Cost(
            10 + sum(2 + 2 * costs.sigma(size).seconds for size in sizes), library_megabytes(sizes[-1])
        )
        # Times differ from run to run, so they stand apart from the tables, which do not.
        outputs = [RESULTS / "benchmarks" / "timing.csv"]
        self.tables["timing"] = self.stages.tasks.published(
            "timing", "timing.py", outputs, {}, cost, {"sizes": sizes}
        )

    def figures(self) -> None:
        panels = [panel.model_dump() for panel in self.stages.settings.figures.form_factors]
        rows = len(self.stages.settings.eta) * state_count(self.figure_delta_max)
        for name, tables in _FIGURE_TABLES.items():
            inputs = {table: self.tables[table] for table in tables}
            outputs = [FIGURES / f"{name.removesuffix('_plot')}.{kind}" for kind in ("pdf", "png")]
            options = {"panels": panels} if name == "fig09_form_factors" else {}
            cost = Cost(5, 100).plus(_rows(4 * rows if {"spectrum", "spectral_density"} & set(tables) else 0))
            self.stages.tasks.published(name, f"figures/{name}.py", outputs, inputs, cost, options)


def _rows(count: int) -> Cost:
    return Cost(1e-5 * count, 3e-5 * count)


def _dense_solves(delta_max: int, count: int) -> Cost:
    return costs.mapped(delta_max).plus(costs.solve(delta_max, "all").times(count))


def _rounded(value: float) -> float:
    """The last digits of a power may differ between machines, and with them the name of a cached point."""
    return float(f"{value:.8g}")
