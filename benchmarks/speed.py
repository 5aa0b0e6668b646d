"""Time this tree side by side with an earlier commit, and print the tables of docs/performance.md.

    python benchmarks/speed.py [--against COMMIT] [CASE ...]

Without a case, all run: about two hours on two cores, most of it for Δmax = 72. Nothing else should be
running.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from isinglct.pipeline.config_file import QUICK

ROOT = Path(__file__).parents[1]
SPECTRUM = "results/tables/spectrum.csv"
TIMING = "results/benchmarks/timing.csv"
SWEEP = [SPECTRUM, "results/tables/regulator.csv"]
# Runs of the workflow from clean, on two cores: the config, and the targets.
RUNS = {
    "quick": (QUICK.read_text(encoding="utf-8"), ["paper"]),
    "paper": ("", ["paper"]),
    "default": ("", ["all", "--keep-going"]),
    "100-points": ("", SWEEP),
    "1000-points": ("eta: {step: 0.005}", SWEEP),
    "400-points-at-48": ("delta_max: 48\nlevels: stable\neta: {start: -0.0125, step: 0.0125}", SWEEP),
    "stages": (
        "figures: {timing_delta_max: [20, 36, 44, 48, 52, 56, 60]}",
        [TIMING, "--set-threads", "timing=2"],
    ),
    "delta-max-60": ("delta_max: 60\neta: [0, -2]", [SPECTRUM]),
    "delta-max-72": (
        "delta_max: 72\neta: -1\nform_factors: {eta: -1, levels: 2, s: [0, -0.5, -2]}\n"
        "converged: {delta_max: 72, eta: [0.63, 0.31, 0.07, -0.21, -0.83, -1.57, -2.66, -3.41, -3.75, -5.8]}",
        [SPECTRUM, "results/tables/form_factors.csv", "results/tables/converged.csv"],
    ),
}
ONLY_OURS = (
    *("quick", "stages", "delta-max-72", "large-map", "curve-fit"),
    *("further-particle", "further-particle-above-tc", "thermodynamics", "circle", "ring"),
)
_CURVE = "isinglct.structure_factor(0, numpy.linspace(3, 8.5 if {0} > 0 else 14, 400), {0}, resolution=0.5)"
_FIRST_CURVE = "import numpy, isinglct; " + _CURVE.format(-0.4)
_CURVE_FIT = """import numpy; from scipy.optimize import curve_fit
def model(omega, m, h, scale):
    rows = isinglct.structure_factor(0, omega, m=m, h=h, resolution=0.8, beyond="estimate")
    return scale * rows.s.to_numpy()
omega = numpy.linspace(2, 14, 400)
noise = numpy.random.default_rng(0).normal(0, 0.005, 400)"""
_MAP = "isinglct.structure_factor(numpy.linspace(0, 9, 200), numpy.linspace(0, 15, 400), {}, resolution={})"
# Calls of the library: the threads, what comes before, the call, and its arguments.
_FURTHER = [-0.3, -4.5, -1.0, -3.5, -0.7, -2.5, -1.5, -4.0]
CALLS = {
    "new-process": (
        2,
        "import subprocess, sys",
        "subprocess.run([sys.executable, '-c', f'import isinglct; isinglct.spectrum({x})'], check=True)",
        [-2, -2, -2],
    ),
    "1000-eta": (
        2,
        "import numpy; isinglct.spectrum(-2)",
        "isinglct.spectrum(numpy.linspace(-5, 5, x))",
        [1000],
    ),
    "one-eta": (2, "isinglct.spectrum(-2)", "isinglct.spectrum(x)", _FURTHER * 10),
    "further-eta-at-60": (2, "H = isinglct.Hamiltonian.build(60); H.solve(-2)", "H.solve(x)", _FURTHER),
    "further-converged-at-48": (
        2,
        "H = isinglct.Hamiltonian.build(48); H.converged(-2)",
        "H.converged(x)",
        _FURTHER,
    ),
    "further-resonances": (
        1,
        "isinglct.resonances(-2)",
        "isinglct.resonances(x)",
        [0.1, -0.3, -0.7, -1.1, -1.5, -1.9, -2.5, -3.0],
    ),
    "first-curve": (
        2,
        "import subprocess, sys",
        f"subprocess.run([sys.executable, '-c', {_FIRST_CURVE!r}], check=True)",
        [1, 2, 3],
    ),
    "new-curve": (1, "import numpy; " + _CURVE.format(-2), _CURVE.format("x"), [-0.31, -0.77, -1.43, -2.9]),
    "new-curve-above-tc": (1, "import numpy; " + _CURVE.format(2), _CURVE.format("x"), [0.43, 1.27, 3.3]),
    "curve-fit": (
        1,
        _CURVE_FIT,
        "curve_fit(model, omega, model(omega, x, 1, 1) + noise, [1.2 * x, 0.8, 1.2])",
        [-1.0, 0.8],
    ),
    "large-map": (
        2,
        "import numpy",
        "isinglct.structure_factor(numpy.linspace(0, 9, x), numpy.linspace(0, 15, x), -1, resolution=0.35)",
        [2000],
    ),
    "further-particle": (
        1,
        "isinglct.lightest_particle(-2)",
        "isinglct.lightest_particle(x)",
        [0.3, -0.7, -3],
    ),
    "further-particle-above-tc": (1, "isinglct.spectrum(1)", "isinglct.lightest_particle(x)", [0.7, 2, 6]),
    "thermodynamics": (1, "isinglct.thermodynamics(0.1)", "isinglct.thermodynamics(x)", [*_FURTHER, 0.2, 3]),
    "circle": (1, "isinglct.spectrum(1)", "isinglct.finite_volume(x, 2)", [-1, 0, 1]),
    "ring": (1, "isinglct.spectrum(1)", "isinglct.Chain(x, 0.06, sites=16).spectrum()", [0.9, 1, 1.1]),
    "new-map": (2, "import numpy; " + _MAP.format(-2, 0.3), _MAP.format("x", 0.3), [0.25, -0.7, -3.5, -9]),
    "new-map-above-tc": (2, "import numpy", _MAP.format("x", 0.3), [0.4, 3]),
    "further-map": (2, "import numpy; " + _MAP.format(-1, 0.3), _MAP.format(-1, "x"), [0.1, 0.2, 0.5]),
    "fit": (
        1,
        "import isinglct.api.mass_fit",
        "isinglct.fit_masses(x, 0.02)",
        [[1, 1.62, 1.99, 2.4, 2.96, 3.22]],
    ),
    "equal-time": (
        1,
        "from isinglct.equal_time.solver import solve",
        "solve(*x)",
        [(*size, volume, eta) for size in ((14, 44), (30, 46)) for volume in (6, 10) for eta in (0, -1, -4)],
    ),
}
_TIMED_CALL = """import resource, time, isinglct
{before}
started = time.perf_counter()
for x in {arguments}:
    {call}
print((time.perf_counter() - started) / len({arguments}), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def environment(tree: Path, **more: str) -> dict[str, str]:
    """Return the environment in which Python imports this tree, with some more variables."""
    inherited = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return inherited | {"PYTHONPATH": str(tree / "src")} | more


def time_run(tree: Path, config: str, targets: list[str]) -> tuple[float, str]:
    """Return the wall time of a run from clean, and a remark with the peak memory of all its processes."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "config.yaml").write_text(config)
        command = [sys.executable, "-m", "isinglct", "run", *targets, "--cores", "2"]
        started = time.perf_counter()
        peak = 0
        with (
            (folder / "run.log").open("w") as log,
            psutil.Popen(command, cwd=folder, stderr=log, env=environment(tree)) as run,
        ):
            while run.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    peak = max(
                        peak, sum(job.memory_info().rss for job in [run, *run.children(recursive=True)])
                    )
                with suppress(psutil.TimeoutExpired):
                    run.wait(0.2)
        seconds = time.perf_counter() - started
        if run.returncode:
            raise subprocess.SubprocessError((folder / "run.log").read_text()[-3000:])
        if TIMING in targets:
            print((folder / TIMING).read_text())
    return seconds, f" and {peak / 1e9:.2f} GB"


def time_call(tree: Path, threads: int, before: str, call: str, arguments: object) -> tuple[float, str]:
    """Return the mean time of a call of the library in a fresh process, and a remark with its peak memory."""
    program = _TIMED_CALL.format(before=before, call=call, arguments=arguments)
    variables = environment(tree, OPENBLAS_NUM_THREADS=str(threads))
    done = subprocess.run([sys.executable, "-c", program], env=variables, capture_output=True, check=True)
    seconds, kilobytes = map(float, done.stdout.split())
    return seconds, f" for each call and {kilobytes / 1e6:.2f} GB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--against", default="d43505e", help="the commit to compare with (default: release 0.4)"
    )
    parser.add_argument("cases", nargs="*", help=", ".join(RUNS | CALLS))
    options = parser.parse_args()
    unknown = set(options.cases) - set(RUNS | CALLS)
    if unknown:
        parser.error(f"unknown case {unknown.pop()}")
    with tempfile.TemporaryDirectory() as scratch:
        archive = subprocess.run(
            ["git", "archive", options.against], cwd=ROOT, capture_output=True, check=True
        )
        subprocess.run(["tar", "-x", "-C", scratch], input=archive.stdout, check=True)
        for name in options.cases or RUNS | CALLS:
            trees = [ROOT] if name in ONLY_OURS else [ROOT, Path(scratch)]
            results = [
                time_run(tree, *RUNS[name]) if name in RUNS else time_call(tree, *CALLS[name])
                for tree in trees
            ]
            times = f", against {options.against}: ".join(
                f"{seconds:.3g} s{remark}" for seconds, remark in results
            )
            ratio = f"; ratio {results[0][0] / results[1][0]:.3f}" if len(results) > 1 else ""
            print(f"{name}: {times}{ratio}", flush=True)


if __name__ == "__main__":
    main()
