"""The limit Δmax → ∞, with error bars. None of it is in the paper; docs/method.md explains it."""
