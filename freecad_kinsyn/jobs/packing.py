"""Pickles that any version of numpy reads. numpy's own name a module that differs between its versions 1 and 2."""

from __future__ import annotations

import io
import pickle
from typing import Any

import numpy as np


def packed(value: object) -> bytes:
    """Return a pickle of a call or an answer, for the other process."""
    _Packer(stream := io.BytesIO(), protocol=4).dump(value)
    return stream.getvalue()


def _array(entries: list[Any], dtype: str, shape: tuple[int, ...]) -> Any:
    return np.array(entries, dtype).reshape(shape)


class _Packer(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        if isinstance(value, np.ndarray):
            return _array, (value.ravel().tolist(), value.dtype.str, value.shape)
        if isinstance(value, np.generic):
            return type(plain := value.item()), (plain,)
        return NotImplemented
