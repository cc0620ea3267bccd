"""Demonstration tests of a constant failure rate. Times are in multiples of the lower test MTBF, θ1."""
