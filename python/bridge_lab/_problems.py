"""The ways to make a problem. A problem is a dict with the fields of a problem file."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ._engine import Json, as_array, call, options_of, warn
from ._files import Data, file_of, is_fitted_mixture

Problem = dict[str, Json]

_OTHER_FIELDS = {"name", "description", "coordinates", "waypoints", "objective", "blocks", "learning", "simulation"}


def presets() -> list[str]:
    """The names that `preset` takes: the lab's presets, and then the problems of the benchmark."""
    return list(call("presets"))


def preset(name: str) -> Problem:
    """A preset of the lab, such as "two-moons", or a problem of the benchmark, such as "sb-corridor-16d-1"."""
    return dict(call("preset", name=name))


def read(data: Data, **options: object) -> Problem:
    """The problem that the data holds, or one that is made of the data. Notes become warnings."""
    if is_fitted_mixture(data):
        options["covariance_type"] = data.covariance_type
    reading = call("read", bytes=file_of(data), options=options_of(options))
    warn(reading["notes"])
    return dict(reading["problem"])


def fit(points: Data, components: int | None = None, *, seed: int = 0, **options: object) -> Problem:
    """Fit a Gaussian mixture to points, and return the free bridge from the origin to that mixture.

    `points` is an array with one point per row, a data frame, or the path of a file. Without `components`, BIC chooses
    their number. The options are those of `bridge-lab import`, such as columns=["pc1", "pc2"], where={"day": 7},
    class_column="species" or standardise=True.
    Pass the result to `solve`, or to `problem` as its source or target.
    """
    return read(points, components=components, seed=seed, **options)


def snapshots(
    data: Data, times: Sequence[object] | None = None, components: int | None = None, **options: object
) -> Problem:
    """Fit a time course, and return the matched bridge that passes through it.

    `data` is one table with a column of times, a list with one array or table for each of `times`, or a dict from times
    to those. The options are those of `bridge-lab snapshots`, such as time_column="day", hold_out=6 or kappa=0.1.
    """
    if isinstance(data, Mapping):
        times, data = list(data), list(data.values())
    parts = data if isinstance(data, (list, tuple)) else [data]
    files = [
        {
            "name": os.path.basename(part) if isinstance(part, (str, os.PathLike)) else "a snapshot",
            "bytes": file_of(part),
        }
        for part in parts
    ]
    reading = call("snapshots", files=files, options=options_of({"times": times, "components": components, **options}))
    warn(reading["notes"])
    return dict(reading["problem"])


def _is_problem(data: Data) -> bool:
    return isinstance(data, Mapping) and "protocol" in data


def _with_source(base: Problem, source: Data) -> Problem:
    if _is_problem(source):
        if source.get("dataUnits") != base.get("dataUnits"):
            raise ValueError("The source and the target have different units. Fit both without standardise=True.")
        return {**base, "source": {"kind": "mixture", "components": source["target"]["components"]}}
    if isinstance(source, Mapping) and "kind" in source:
        return {**base, "source": source}
    if not is_fitted_mixture(source) and np.ndim(source) == 1:
        return {**base, "source": {"kind": "point", "position": as_array(source)}}
    return read(source, into=base, **{"as": "source"})


def problem(
    *,
    target: Data,
    source: Data = None,
    beta: ArrayLike = 0,
    nu: ArrayLike | None = None,
    sigma: ArrayLike = 0,
    kappa: ArrayLike = 1,
    horizon: float = 1,
    coupling: Literal["independent", "matched", "schrodinger"] = "independent",
    **fields: object,
) -> Problem:
    """State the problem dX = (sigma X + u) dt + sqrt(kappa) dW, with the state cost (X - nu)' beta (X - nu) / 2.

    target: A fitted GaussianMixture, the result of `fit`, a dict of weights, means and covariances, or points to fit.
    source: One point, an array of points, or a mixture in any of the target's forms. The default is the origin.
    beta, sigma, kappa: Each is a number, a diagonal or a matrix, and holds at all times.
    nu: One guide point, or a list of guide points that pull in turn for equal times.
    fields: Any other field of a problem file, such as objective={"obstacles": [...]}.
    """
    for name in fields.keys() - _OTHER_FIELDS:
        raise ValueError(
            f"{name} is not an argument of problem. The further arguments are {', '.join(sorted(_OTHER_FIELDS))}. "
            "Give options for reading data to fit, as in problem(target=fit(table, standardise=True))."
        )
    base = dict(target) if _is_problem(target) else read(target)
    d = len(base["target"]["components"][0]["mean"])

    def matrix(given: ArrayLike) -> ArrayLike:
        values = as_array(given)
        return values * np.eye(d) if values.ndim == 0 else np.diag(values) if values.ndim == 1 else values

    guides = np.atleast_2d(np.zeros(d) if nu is None else as_array(nu))
    interval = {"beta": matrix(beta), "sigma": matrix(sigma), "kappa": as_array(kappa)}
    protocol = {
        "breaks": np.linspace(0, horizon, len(guides) + 1),
        "intervals": [{**interval, "nu": guide} for guide in guides],
    }
    placed = base if source is None else _with_source(base, source)
    return read({**placed, "version": 3, "protocol": protocol, "coupling": coupling, **options_of(fields)})
