"""This folder solves the theory at equal time, in the massive free-fermion basis.

The method is that of [Fonseca 2001] in docs/references.md. It shares no physics with the lightcone core. Free
fermions of mass |η| live on a circle, and the field mixes their two sectors: Neveu-Schwarz, with antiperiodic
fermions, and Ramond, with periodic ones. Units are h = 1.

    R, L      the length of the circle, also called the `volume`
    momentum  the total momentum, as a whole number of 2π/R
    mode      one fermion's momentum, as a whole number of π/R
    cutoff    the most that the fermions' |momenta| may sum to, in units of 2π/R
    depth     the same for the left-movers alone, so that cutoff = momentum + 2·depth
    θ         a rapidity: a particle of mass m has the energy m cosh θ
    p, δ      the momentum of each of two lightest particles, and their phase shift
    κ         the momentum with which two lightest particles bind. A circle moves a mass by about exp(−κR).

From the bottom up, the files give:

    space.py               the basis at one momentum. At rest, the solver sees only its even states.
    circle.py              what the length of the circle does to a free fermion
    circle_hamiltonian.py  H as a product with vectors, for which factors.py holds σ in parts
    davidson.py            the lowest eigenstates, at rest or moving. They include the vacuum, and their
                           energies are total ones.
    stress_tensor.py       T⁰¹ and the mass term, applied to any state at rest
    sigma_at_point.py      σ(x = 0), applied to any state at rest
    solver.py              masses, c_i and amplitudes at one cutoff. Here and below, the levels leave out the
                           vacuum, and index 0 is the lightest particle.
    cutoff_series.py       their limit at an infinite cutoff, on one circle
    infinite_volume.py     the particles with no circle, for which weak_binding.py treats those that fill it
    circle_phase.py        δ from the levels on one circle

The tuned numbers are in circle_tuning.py. Those that only say where to solve stand in the file that uses
them.
"""
