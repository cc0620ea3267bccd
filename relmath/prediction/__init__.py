"""Failure-rate prediction by MIL-HDBK-217F, in failures per 10⁶ h. docs/methods/prediction.md gives the provenance."""
