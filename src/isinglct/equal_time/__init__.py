"""Equal-time truncation in the massive free-fermion basis ([Fonseca 2001] in docs/references.md).

It shares no physics with the lightcone core. Free fermions of mass |η| live on a circle, and the field mixes
their two sectors: Neveu-Schwarz, with antiperiodic fermions, and Ramond, with periodic ones.

    R, L     the length of the circle, also called the `volume`
    cutoff   the most that the fermions' |momenta| may sum to, in units of 2π/R
    θ        a rapidity: a particle of mass m has the energy m cosh θ
    p, δ     the momentum of each of two lightest particles, and their phase shift
    κ        the momentum with which two lightest particles bind. A circle moves a mass by about exp(−κR).

solver.py gives the levels at one cutoff, and cutoff_series.py their limit. infinite_volume.py then removes
the circle, and circle_phase.py reads δ off it. The tuned numbers are in circle_tuning.py. Those that only say
where to solve stand in the file that uses them.
"""
