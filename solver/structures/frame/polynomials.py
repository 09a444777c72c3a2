"""Polynomials along a piece of an element, as arrays whose last axis holds rising powers."""

import numpy as np
from numpy.polynomial import polynomial

from solver.arrays import Floats


def evaluate(coefficients: Floats, at: Floats | float) -> Floats:
    """Return the polynomials' values; the axis of `at`, if it has one, comes last."""
    return np.asarray(polynomial.polyval(at, np.moveaxis(coefficients, -1, 0)), dtype=float)


def derivative(coefficients: Floats) -> Floats:
    """Return the derivatives."""
    return coefficients[..., 1:] * np.arange(1, coefficients.shape[-1])


def integral(coefficients: Floats, start: Floats) -> Floats:
    """Return the integrals that have the values `start` at 0."""
    return np.concatenate([start[..., None], coefficients / np.arange(1, coefficients.shape[-1] + 1)], axis=-1)


def turning_points(coefficients: Floats, length: float) -> Floats:
    """Return the places strictly between 0 and `length` at which one polynomial's slope is zero."""
    slope = derivative(coefficients * length ** np.arange(len(coefficients)))
    roots = polynomial.polyroots(polynomial.polytrim(slope, 1e-11 * np.abs(slope).max()))
    inside = (np.abs(roots.imag) < 1e-6) & (roots.real > 1e-9) & (roots.real < 1 - 1e-9)
    return length * roots.real[inside]
