"""The magnetization ⟨σ⟩(η), and the endpoint exponent that follows from it."""
