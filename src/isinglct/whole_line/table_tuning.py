"""This module has every number of the table's fit that was set by looking at data, and not derived."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TableTuning:
    """This holds the tuned numbers. The nodes' bars already have the factors of their own methods."""

    # This is the one factor on the bars. Near a threshold they are the spread of the fits that the nodes
    # allow. That takes the nodes for independent, so it is widened until it matches their bars far away.
    spread_factor: float = 12.0
    # Only so many nodes before a threshold are near it.
    near_nodes: int = 4
    # Most of a node's error is shared with its neighbours. No more than this share of its bar is scatter.
    noise_share: float = 0.15
    # Equal time gives χ only through the slope of ⟨σ⟩. Its error changes by up to this many bars as η changes
    # by a factor e, to judge by the difference from a cutoff lower by 4.
    bars_per_e_fold: float = 3.0


TUNED = TableTuning()
