"""Keeps the sums by batch in a dataset, without giving it another dimension.

With one, `to_dataframe` would repeat each row for every batch. As hexadecimal text, the sums go
along with every selection, `concat` and `to_netcdf`.
"""

from __future__ import annotations

import binascii
from typing import Any

import numpy as np
from numpy.typing import NDArray

BATCHES = 32


def packed(sums: NDArray[Any]) -> NDArray[Any]:
    """One text in place of the last axis."""
    width = np.min_scalar_type(sums.max()).itemsize
    digits = binascii.hexlify(np.ascontiguousarray(sums, f"<u{width}").data)
    return np.frombuffer(digits, f"S{2 * width * BATCHES}").reshape(sums.shape[:-1])


def unpacked(texts: NDArray[Any]) -> NDArray[Any]:
    """With the batches as a last axis. A selection leaves NaN for a missing cell, which has 0."""
    if texts.dtype == object:
        texts = np.where(texts == texts, texts, b"").astype(bytes)
    lengths = np.char.str_len(texts)
    sums = np.zeros((*texts.shape, BATCHES))
    for length in set(np.unique(lengths)) - {0}:  # several, where results were joined
        raw = binascii.unhexlify(texts[lengths == length].astype(f"S{length}").tobytes())
        sums[lengths == length] = np.frombuffer(raw, f"<u{length // (2 * BATCHES)}").reshape(
            -1, BATCHES)
    return sums


def means_and_shares(sums: NDArray[Any], sizes: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The means, and each batch's share of their errors as `bassir run` has it; 0 if unknown."""
    replicas = sizes.sum(axis=-1, keepdims=True)
    with np.errstate(invalid="ignore", divide="ignore"):
        means = sums.sum(axis=-1, keepdims=True) / replicas
        shares = (sums - sizes * means) / np.sqrt(replicas * (replicas - sizes))
    return means[..., 0], np.nan_to_num(shares, posinf=0, neginf=0)
