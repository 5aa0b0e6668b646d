"""Write simulated_scan.csv beside this file: the counts that an imagined instrument sees at q = 0."""

from pathlib import Path

import numpy as np
import pandas as pd

import isinglct

M = -0.1  # meV
H = 0.08  # meV^(15/8)
SCALE = 150
BACKGROUND = 40
SLOPE = -5  # for each meV

omega = np.linspace(0.8, 3.8, 101)
fwhm = 0.08 + 0.02 * omega
seen = isinglct.structure_factor(0, omega, m=M, h=H, resolution=fwhm)
expected = SCALE * seen.s + BACKGROUND + SLOPE * omega
counts = np.random.default_rng(0).poisson(expected)

header = (
    "# SIMULATED by simulate_scan.py. This is not a measurement. Energies are in meV.\n"
    f"# The truth is m = {M}, h = {H}, scale = {SCALE}, background = {BACKGROUND} and slope = {SLOPE}.\n"
)
table = pd.DataFrame({"omega": omega, "fwhm": fwhm, "counts": counts}).round(4)
Path(__file__).with_name("simulated_scan.csv").write_text(
    header + table.to_csv(index=False), encoding="utf-8"
)
