"""This package has exact and published results. Units are h = 1 unless a file says otherwise.

E8   the exact solution at η = 0, with the particles a = 1 to 8
θ    the rapidity difference of two particles
s̄    the spontaneous magnetization is s̄ |m|^(1/8)
"""
