"""This module names the array types that are used throughout."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Words = NDArray[np.str_]
Complexes = NDArray[np.complex128]
# One number or an array of them, for a formula that takes both.
Numbers = Any
