# isinglct settings. These values are the defaults; keep only what you change.
# Units are h = 1. A grid is one number, a range, or a list of both.
# A range is start:stop:step or {start, stop, step}, and includes its stop.

delta_max: 36  # grid of truncations, 4 to 100; 36 keeps 471 states; figures use the largest
eta: {start: 0, stop: -5, step: 0.05}  # grid of m/h^(8/15); the low-temperature phase is eta <= 0
regulator: goldilocks  # goldilocks (the paper's), matched (far more accurate for |eta| < 0.3), or a list
sigma_vev: computed  # the magnetization in the paper's tables: computed (ours) or published (the paper's input)
levels: auto  # levels in spectrum.csv: all, stable or a count; auto is all up to delta_max 48, then stable

form_factors:  # form_factors.csv
  eta: [0, -1, -4]  # grid
  levels: 6  # all pairs among this many of the lowest stable levels
  s:  # grid of momentum transfers, in units of m1^2
    - {start: 0, stop: -0.1, step: 0.002}
    - {start: -0.1, stop: -1, step: 0.01}
    - {start: -1, stop: -20, step: 0.1}

spectral_density:  # smoothed_density.csv and figure 10
  window: 0.2665  # the smoothing half-width in mu; this is the paper's 0.1 g^(8/15)
  largest_mu: 24  # where the table ends

equal_time:  # equal_time.csv
  eta: [{start: 0, stop: -1, step: 0.25}, {start: -1.5, stop: -4, step: 0.5}, -5]  # grid of the boosted set-ups
  setups: [{momentum: 14, cutoff: 44}, {momentum: 30, cutoff: 46}]  # in units of 2 pi/volume
  volumes: [6, 10]  # lengths of the circle for each set-up
  rest_frame:  # the unboosted set-up of figure 5
    eta: {start: -4, stop: 4, step: 0.25}  # grid; here eta > 0, the high-temperature phase, is allowed
    cutoff: 20  # 20 keeps 487 states
    volume: 6  # length of the circle
  limit:  # equal_time_limit.csv: the rest frame, extrapolated in its cutoff and volume
    eta: [12, 3, 2, 1.5, 1, 0.75, 0.5, 0.25, 0.1, 0, -0.5, -1, -1.5, -2]  # grid, from -2.5 upwards
    cutoff: 36  # the largest cutoff in the extrapolation, an even number from 28 to 50

converged:  # converged.csv: the levels at delta_max = infinity, with error bars
  eta: {start: 1, stop: -5, step: 0.05}  # grid; it may reach into the high-temperature phase, up to eta = 1
  delta_max: 48  # the largest truncation in the extrapolation, 28 to 100

magnetization:  # magnetization.csv
  eta: {start: 1, stop: -10, step: 0.05}  # grid, up to eta = 1

spectra:  # amplitudes.csv, spectral_functions.csv and correlators.csv
  eta: [0, -1, -2, -4]  # grid
  delta_max: 48  # the truncation; every level is computed, which takes a minute for each eta at 60
  window: 0.25  # the smoothing half-width in mu
  largest_mu: 24  # where the spectral functions end
  r: {smallest: 0.01, largest: 2, points: 70}  # distances, evenly on a log scale

particles:  # converged_form_factors.csv and lightest_particle.csv: at delta_max = infinity, with error bars
  eta: [4, 1.5, 0.5, 0, -0.5, -1, -2]  # grid, from -5 upwards; above 0.5 equal time gives F_11 alone
  levels: 2  # all pairs among this many of the lowest stable levels
  s: [{start: 0, stop: -1, step: 0.05}, {start: -1, stop: -3, step: 0.25}]  # grid, from 0 to -20 m1^2
  equal_time_eta: [0.5, -0.5]  # grid, from -0.5 upwards, at which equal time is compared with the lightcone
  x: {start: 0.02, stop: 1, step: 0.01}  # partons.csv: shares of the momentum, at the eta and delta_max of spectra

continuum:  # resonances.csv and phase_shifts.csv
  eta: [1, 0.25, 0.1, 0.05, -0.05, -0.1, -0.5, {start: 0, stop: -3, step: 0.2}]  # grid, from -3 upwards
  delta_max: 48  # the largest truncation above the threshold, 44 to 60
  rapidity_step: 0.02  # the spacing in phase_shifts.csv; more rows are added across each narrow resonance
  equal_time:  # phase_references.csv: the phase at the energies of the levels on a circle
    eta: [-0.5, -1, -2]  # grid, from -3 to 6, so also above Tc
    volumes: [7]  # lengths of the circle, 6 to 9
    cutoff: 40  # an even number from 32 to 44

structure_factor:  # structure_factor.csv: S(q, omega) as an instrument sees it
  eta: {start: 1.6, stop: -5, step: 0.05}  # grid, on both sides of Tc
  q: 0  # grid of momenta
  omega: {start: 0, stop: 25, step: 0.1}  # grid of energies
  resolution: 0.53  # its full width at half height; this is that of the paper's figure 10
  shape: gaussian  # gaussian or lorentzian
  operator: sigma  # sigma, epsilon or theta
  source: shipped  # shipped (a table that comes with isinglct) or computed (afresh, at continuum.delta_max)
  dispersion: {eta: 0, q: {start: -12, stop: 12, step: 0.1}}  # dispersion.csv: the same at one eta and many q

thermodynamics:  # thermodynamics.csv: the free energy and its derivatives
  eta: {start: 6, stop: -6, step: 0.05}  # grid, on both sides of Tc

finite_volume:  # finite_volume.csv: the lowest levels on a circle
  eta: -1  # grid, on both sides of Tc
  length: {start: 0.5, stop: 5.5, step: 0.25}  # grid, up to 12 or to 52.8/|eta| if that is less
  momentum: 0  # grid of whole numbers of 2 pi/length, from -8 to 8
  levels: 6  # at each momentum, up to 20

minimal_models:  # minimal_models.csv
  delta_max: 28  # the largest truncation in the extrapolation, at least 16
  models:  # M(p,q) deformed by the primary (r,s): E7, Lee-Yang, and the tricritical model in a magnetic field
    - {p: 4, q: 5, r: 1, s: 2}
    - {p: 2, q: 5, r: 1, s: 2}
    - {p: 4, q: 5, r: 2, s: 2}

figures:  # what is computed only for a figure
  largest_delta_max: 48  # figures use delta_max, but no more than this
  e8_delta_max: 26  # figures 2 and 3
  scan_eta: [-0.5, -1, -4]  # figure 4: a panel of masses against delta_max for each
  low_delta_max: 14  # figure 5
  vev_ratio: {smallest: 0.06, largest: 600, points: 41}  # figure 7: <sigma>/eta^2, evenly on a log scale
  weak_field: {smallest: 1e-4, largest: 0.1, points: 19}  # figure 8: h at m = 1, evenly on a log scale
  form_factors: [{eta: -1, levels: [1, 2, 3]}, {eta: -4, levels: [1, 6]}]  # figure 9: a panel each
  convergence_eta: [0, -0.05, -2]  # the convergence figure: a panel each
  timing_delta_max: [12, 16, 20, 28, 36]  # the timing figure: the truncations that are timed
  style: none  # a Matplotlib style file that goes over ours

jobs:  # how the work is divided
  batch_seconds: 20  # points share a job up to about this run time; 300 suits a long sweep on a cluster
  sigma_shards: auto  # how many jobs assemble the sigma matrix; auto splits it from delta_max 58 on
