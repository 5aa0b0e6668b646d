"""The differences that the checks have today. They notice a change that is far too small to fail a check.

After a change that is meant: make docs-figures
"""

import numpy as np
import pandas as pd
import pytest

from project import ROOT

SNAPSHOT = ROOT / "docs/results/checks.csv"


@pytest.mark.slow
def test_each_check_has_the_difference_that_it_had(finished):
    checks = finished.checks.set_index("quantity")
    now = (checks.computed - checks.expected).rename("difference")
    snapshot = pd.read_csv(SNAPSHOT, index_col="quantity")
    then = snapshot.computed - snapshot.expected
    assert now.index.tolist() == then.index.tolist()
    # `make test-anywhere` measures what rounding does. A fit above the threshold feels it most.
    is_fitted = checks.bears_on.str.contains("resonances")
    room = np.maximum(abs(then) / 2, np.where(is_fitted, 0.1, 0.01) * checks.tolerance)
    assert now[abs(now - then) > room].to_dict() == {}
