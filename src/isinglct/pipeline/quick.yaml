# A first try: with the target `paper`, a sweep, its tables and rough versions of the paper's ten figures.
# Every other key keeps its default. `isinglct init` writes them all, with their meanings.

delta_max: 20  # 46 states; the paper has 36, which keeps 471
eta: {start: 0, stop: -5, step: 0.25}  # grid of m/h^(8/15); the low-temperature phase is eta <= 0

equal_time:  # the second method, which figures 5 to 7 compare with
  eta: [-0.5, -1, -2, -4]
  setups: [{momentum: 8, cutoff: 24}]
  volumes: [6]
  rest_frame: {eta: {step: 1}, cutoff: 16}

figures:
  vev_ratio: {points: 15}
  weak_field: {points: 7}
