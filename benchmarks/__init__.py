"""Speed comparisons. Run one with `python -m benchmarks.NAME`."""
