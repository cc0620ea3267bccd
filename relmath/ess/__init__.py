"""Choosing fielded equipment for environmental stress screening (RADC-TR-87-225)."""
