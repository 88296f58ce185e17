"""Python's objects as the files that the engine's one importer reads."""

from __future__ import annotations

import io
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._engine import as_array, to_json

# An array, a list, a tensor, a data frame, a dict, a fitted GaussianMixture, or the path of a file.
Data = Any


def npz_of(arrays: Mapping[str, object]) -> bytes:
    """The arrays as an .npz file."""
    file = io.BytesIO()
    np.savez(file, **{name: as_array(values) for name, values in arrays.items()})  # type: ignore[arg-type]
    return file.getvalue()


def is_fitted_mixture(data: Data) -> bool:
    """Whether it is a GaussianMixture of scikit-learn, or a class like it."""
    return hasattr(data, "covariance_type")


def file_of(data: Data) -> bytes:
    """The bytes of a file that holds the data."""
    if isinstance(data, (str, os.PathLike)):
        return Path(data).read_bytes()
    if isinstance(data, Mapping):
        return to_json(dict(data)).encode()
    if is_fitted_mixture(data):
        if not hasattr(data, "means_"):
            raise ValueError("The GaussianMixture has not been fitted. Call its fit method first.")
        return npz_of({"weights": data.weights_, "means": data.means_, "covariances": data.covariances_})
    if hasattr(data, "to_csv") and any(isinstance(name, str) for name in getattr(data, "columns", [])):
        return str(data.to_csv(index=any(data.index.names))).encode()
    file = io.BytesIO()
    np.save(file, as_array(data))
    return file.getvalue()
