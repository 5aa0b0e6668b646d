"""The limit Δmax → ∞, with error bars. None of it is in the paper; docs/precision.md explains it."""
