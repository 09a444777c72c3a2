"""Distributions, correlation, random streams and formulas. Knows no structure."""
