"""This module has the numbers about one truncation's accuracy that were set from data, and not derived."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AccuracyTuning:
    """These are the tuned numbers behind the caveats of one truncation, and the bar of a form factor.

    benchmarks/densities.py tests the limits of a density, and benchmarks/bars.py the bars.
    """

    # The one factor on the bar of a form factor, which is otherwise the change that is still to come. It is
    # cautious, since for a level that the basis barely resolves that change follows no law.
    bar_factor: float = 1.5
    # A form factor follows the law 1/Δmax² only from this `resolution` on, and falls far faster before.
    resolution_of_the_law: float = 3.5
    # Below that, the change to come is these multiples of the changes since Δmax − 2 and Δmax − 4. They were
    # judged by Δmax = 46.
    changes_to_come: tuple[float, float] = (1.5, 0.1)

    # The width of the edge of a meson's wave function over (m²/8)^(1/3), as seen in the errors of the mesons.
    edge: float = 0.9
    # Here the error of m1 at Δmax = 36 passes 2e-4, which is eight times that of the matched regulator.
    goldilocks_poor_below: float = 0.3
    # At this `resolution` the error of a meson's mass passes 0.2%.
    least_resolution: float = 1.2
    # From these distances times Δmax a correlator is good to 2%, if none, one or both operators hold ε.
    shortest_distances: tuple[float, float, float] = (0.4, 2.6, 4.5)

    # The rest put the end of a density where its difference from Δmax = 52 first passes 15%. These are the
    # values of window·Δmax from which, at η = 0, the continuum is resolved at all, and up to the last meson.
    least_overlap: float = 4.0
    full_overlap: float = 28.0
    # Below this window·Δmax², even the errors of the masses just under the threshold show.
    least_window: float = 40.0
    # So many widths of the edge are lost for each e-fold by which the window is below the second number.
    edge_margin: float = 0.9
    edge_window: float = 1.2


TUNED = AccuracyTuning()
