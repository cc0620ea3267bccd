"""Reliability methods as pure functions. They need NumPy and SciPy only, so they also run in a notebook."""
