"""Random streams: one for each seed, stage of the work and chunk, so that threads never change the numbers.

The generator is SplitMix64. Its n-th value is a hash of n, so vector lanes draw side by side.
"""

import hashlib
import math

import numpy as np

from solver.arrays import Floats
from solver.jit import inline, kernel

_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_ONE = np.uint64(0x3FF0000000000000)
_PAIRS = 512
_ROOT_HALF = np.float32(math.sqrt(0.5)).view(np.int32)
_LOG_TWO = np.float32(-2 * math.log(2))
_LOG = tuple(np.float32(-4 / (2 * k + 1)) for k in range(6))  # -2 ln m as a series in (m - 1) / (m + 1)
_QUARTER_TURN = np.float32(math.pi / 2**32)
_SINE = tuple(np.float32((-1) ** k / math.factorial(2 * k + 1)) for k in range(6))
_COSINE = tuple(np.float32((-1) ** k / math.factorial(2 * k)) for k in range(6))


@inline
def random_bits(key: int, index: int) -> np.uint64:
    """Return the stream's 64 bits number `index`."""
    z = np.uint64(key) + np.uint64(index) * _STEP
    z = (z ^ (z >> np.uint64(30))) * _FIRST
    z = (z ^ (z >> np.uint64(27))) * _SECOND
    return z ^ (z >> np.uint64(31))


@inline
def unit_fraction(bits: np.uint64) -> np.float64:
    """Return the top 52 bits as an odd multiple of 2⁻⁵³ between 0 and 1."""
    return np.uint64((bits >> np.uint64(12)) | _ONE).view(np.float64) - (1 - 2.0**-53)


@inline
def _series(x: np.float32, c: tuple[np.float32, ...]) -> np.float32:
    return c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * (c[4] + x * c[5]))))


@kernel
def _fill_uniform(key: int, start: int, out: Floats) -> None:
    for i in range(len(out)):
        out[i] = unit_fraction(random_bits(key, start + i))


@kernel
def _fill_normal(key: int, start: int, out: Floats) -> None:
    """Box and Muller's pairs, in single precision for twice the lanes. The angle takes the low 24 of the 64 bits."""
    one = np.float32(1.0)
    first, second = np.empty(_PAIRS, dtype=np.float32), np.empty(_PAIRS, dtype=np.float32)
    angles = np.empty(_PAIRS, dtype=np.int32)
    for done in range(0, len(out), 2 * _PAIRS):
        part = out[done : done + 2 * _PAIRS]
        pairs = (len(part) + 1) // 2
        for i in range(pairs):
            bits = random_bits(key, start + done + i)
            first[i], angles[i] = unit_fraction(bits), np.int32(bits << np.uint64(8))
        for i in range(pairs):
            whole = np.float32(first[i]).view(np.int32)
            exponent = np.int32(whole - _ROOT_HALF) >> 23
            mantissa = np.int32(whole - (exponent << 23)).view(np.float32)
            ratio = (mantissa - one) / (mantissa + one)
            first[i] = np.float32(np.int32(exponent)) * _LOG_TWO + ratio * _series(ratio * ratio, _LOG)
        for i in range(pairs):
            radius = np.sqrt(first[i])
            turn = np.float32(np.int32(angles[i] | 0x100)) * _QUARTER_TURN
            first[i] = radius * turn * _series(turn * turn, _SINE)
            second[i] = (radius if angles[i] & 0x100 else -radius) * _series(turn * turn, _COSINE)
        rest = part[pairs:]
        for i in range(pairs):
            part[i] = first[i]
        for i in range(len(rest)):
            rest[i] = second[i]


class Stream:
    """Independent random numbers. `stage` is any number or word that tells one use of the seed from another."""

    def __init__(self, seed: int, stage: int | str = 0, chunk: int = 0) -> None:
        digest = hashlib.blake2b(f"{seed}/{stage}/{chunk}".encode(), digest_size=8).digest()
        self._key = int.from_bytes(digest, "little") >> 1
        self._drawn = 0

    def uniform(self, *shape: int) -> Floats:
        """Return the next values, strictly between 0 and 1."""
        out = np.empty(shape)
        _fill_uniform(self._key, self._drawn, out.reshape(-1))
        self._drawn += out.size
        return out

    def normal(self, *shape: int) -> Floats:
        """Return the next standard normal values, good to six digits; none lies beyond ±8.6."""
        return self.fill_normal(np.empty(shape))

    def fill_normal(self, out: Floats) -> Floats:
        """Write the next standard normal values into an array in C order, and return it."""
        _fill_normal(self._key, self._drawn, out.reshape(-1))
        self._drawn += out.size
        return out
