"""This folder gives the vacuum in an infinite volume, and the levels on a circle. Units are h = 1.

None of it is in the paper, and it has no solver of its own.

    free_energy.py    the free energy and its derivatives, from one integral of the shipped ⟨σ⟩
    thermodynamics.py those, beside ⟨σ⟩, χ and the correlation length
    followed.py       the levels of equal time on one circle, each followed through a series of depths
    circle_limit.py   their limit at an infinite depth, with error bars
    circle_ranges.py  the circles, momenta and numbers of levels that are served
    free_chain.py     the exact spin chain at h = 0, to which the field theory adds the effect of h

The tuned numbers are in volume_tuning.py. The opening of `equal_time` defines the depth.
"""
