"""Structures lowered to arrays, and the kernels that read them."""
