"""A solved problem, and all that can be asked of it."""

from __future__ import annotations

import hashlib
import json
import os
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import bridge_model
from ._engine import Binary, Json, Solved, as_array, call, options_of, to_json, warn
from ._files import Data, file_of, npz_of
from ._problems import Problem, read
from ._results import Figure, Grades
from .bridge_model import Array

if TYPE_CHECKING:
    from .widget import BridgeView

Points = NDArray[np.float64]
Field = Callable[[Array, Array], Array]

# The engine sends the table for training in parts of about this many bytes.
_PART_BYTES = 2**25
# A field is graded in the middle of each of so many equal stretches of time.
_GRADED_TIMES = 10


def solve(problem: Data) -> Bridge:
    """Solve a problem: a dict, the path of a file, or a fitted GaussianMixture as the target of a free bridge."""
    return Bridge(read(problem))


class Bridge:
    """A solved problem. Make one with `solve`.

    Times run from 0 to `horizon`. In the fields, `t` is one time or one per row of `x`. A field is NaN where it is not
    defined, which can only be at time 0. A tensor gives a tensor, without gradients; `for_training` has gradients.
    """

    def __init__(self, problem: Problem, history: list[dict[str, float]] | None = None) -> None:
        text = to_json(problem)
        self._solved = Solved(hashlib.sha256(text.encode()).hexdigest(), text)
        facts = call("describe", self._solved)
        self.dimension: int = facts["dimension"]
        self.horizon: float = facts["horizon"]
        self.history = history or []

    def __repr__(self) -> str:
        return f"<Bridge {self.problem.get('name', '')!r}, dimension {self.dimension}, horizon {self.horizon:g}>"

    @property
    def problem(self) -> Problem:
        """A copy of the problem, which you can change and solve again."""
        return dict(json.loads(self._solved.problem))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the problem file, which the lab and the command line open."""
        Path(path).write_bytes(call("write", self._solved).encode())

    def sample(self, t: ArrayLike, count: int | None = None, *, seed: int | None = None) -> Points:
        """`count` draws from the marginal at the time t, or one draw for each of many times.

        Without a seed, each call gives new draws.
        """
        times = self._times(t)
        if (count is None) == (times.ndim == 0) and np.shape(times) != (count,):
            raise ValueError("Give one time and a count, or a list with one time per draw.")
        rows = times.ravel() if count is None else np.broadcast_to(times, count)
        draws: Points = call("sample", self._solved, t=Binary(rows), seed=_seed(seed))
        return draws

    def sample_pairs(self, count: int, *, repeats: int = 1, seed: int | None = None) -> tuple[Points, Points]:
        """(start, end), drawn from the coupling. Each of `count` starts appears in `repeats` rows, with new ends."""
        pairs = call("pairs", self._solved, count=count, repeats=repeats, seed=_seed(seed))
        return pairs["start"], pairs["end"]

    def simulate(self, particles: int = 1024, times: ArrayLike | None = None, **options: object) -> Points:
        """Paths, with the shape (times, particles, dimension). By default the only time is the horizon.

        The options are those of `bridge-lab simulate`: steps=600, seed=0, integrator="euler", stochasticity=1,
        first_particle=0, and guidance={"class": "cat", "weight": 3}.
        """
        wanted = None if times is None else self._times(times).ravel()
        paths = call("simulate", self._solved, **options_of({"particles": particles, "times": wanted, **options}))
        warn(paths["notes"])
        return np.stack(paths["x"])

    def control(self, t: ArrayLike, x: Array) -> Array:
        """The optimal control u."""
        return self._field("control", t, x)

    def score(self, t: ArrayLike, x: Array) -> Array:
        """The gradient of the log-density."""
        return self._field("score", t, x)

    def velocity(self, t: ArrayLike, x: Array) -> Array:
        """The velocity of the probability flow, the ODE that has the same marginals."""
        return self._field("velocity", t, x)

    def look_up(self, t: ArrayLike, x: Array) -> Array:
        """The mean of where a path through x ends: at the next waypoint, or else at the horizon."""
        return self._field("lookUp", t, x)

    def log_density(self, t: ArrayLike, x: Array) -> Array:
        """The logarithm of the marginal's density."""
        return self._field("logDensity", t, x)[..., 0]

    def _times(self, t: ArrayLike) -> Points:
        times = as_array(t)
        # The horizon in float32 may lie just beyond the horizon itself.
        return np.where(times == float(np.float32(self.horizon)), self.horizon, times)

    def _field(self, name: str, t: ArrayLike, x: Array) -> Array:
        points, times = as_array(x), self._times(t)
        shape = points.shape[:-1]
        if points.shape[-1:] != (self.dimension,):
            raise ValueError(f"x has the shape {points.shape}. Give one row of {self.dimension} numbers per point.")
        if times.ndim > 0 and times.shape not in (shape, (*shape, 1)):
            raise ValueError(f"t has the shape {times.shape}, and x {points.shape}. Give one time, or one per point.")
        if not np.isfinite(points).all():
            raise ValueError("x holds NaN or infinity. Give finite points.")
        rows = np.broadcast_to(times.ravel(), points.size // self.dimension)
        values = call("field", self._solved, name=name, t=Binary(rows), x=Binary(points))
        values = values.reshape(*shape, values.shape[-1])
        return x.new_tensor(values) if hasattr(x, "new_tensor") and x.is_floating_point() else values

    def report(self) -> dict[str, Json]:
        """The costs, risks, commitment and branching times, and plans, as `bridge-lab report` prints them."""
        return dict(call("report", self._solved))

    def grade(
        self,
        *,
        samples: Data = None,
        start: ArrayLike | None = None,
        end: ArrayLike | None = None,
        times: ArrayLike | None = None,
        points: int = 1024,
        seed: int = 0,
        tensors: bool = False,
        guidance: Mapping[str, object] | None = None,
        **fields: Field,
    ) -> Grades:
        """Compare your samples, pairs or fields with the exact ones.

        samples: An array of points at the horizon, an array (times, N, d) with its `times`, a data frame or a file.
        start, end: The two ends of each path, row by row. These grade the coupling.
        fields: Any of control, score, velocity, drift, look_up, eps, x0_pred and v_pred, each as a function f(t, x).
            It is called with `points` draws x from the marginal at each of `times`, and with one time per row in t.
            A torch.nn.Module gets tensors. Another function gets NumPy arrays, or tensors if `tensors` is set.
        """
        if samples is not None and (fields or start is not None or end is not None):
            raise ValueError("Grade samples in a call of their own, apart from pairs and fields.")
        arrays = options_of({"start": start, "end": end})
        if fields:
            middles = (np.arange(_GRADED_TIMES) + 0.5) * self.horizon / _GRADED_TIMES
            at = middles if times is None else self._times(times).ravel()
            x = self.sample(np.repeat(at, points), seed=seed).reshape(len(at), points, self.dimension)
            arrays |= {"t": at, "x": x}
            for name, field in fields.items():
                arrays[name] = [_values_of(name, field, time, rows, tensors) for time, rows in zip(at, x)]
        if samples is None and not arrays:
            raise ValueError("There is nothing to grade. Give samples, start and end, or a field such as control.")
        file = npz_of(arrays) if samples is None else self._file_of_samples(samples, times)
        # Arrays have the bridge's times, as every other method has. A table may be on the clock of the data.
        clock = "bridge" if samples is None or times is not None else None
        graded = call("grade", self._solved, bytes=file, options=options_of({"guidance": guidance, "clock": clock}))
        # The notes are about reading the user's points. For fields, this method drew the points itself.
        if not fields or start is not None:
            warn(graded["notes"])
        return Grades(graded["grades"], graded["text"])

    def _file_of_samples(self, samples: Data, times: ArrayLike | None) -> bytes:
        return file_of(samples) if times is None else npz_of({"t": self._times(times), "x": samples})

    def optimize(self, *, risk: float | None = None, **settings: object) -> Bridge:
        """Learn a protocol for the problem's corridor, obstacles, aims and costs, and return the learned bridge.

        `risk` limits the share of paths that enter each obstacle. The settings are those of `bridge-lab optimize`, such
        as effort_weight=0.1. The result's `history` has the losses after each step.
        """
        learned = call("learn", self._solved, **options_of({"risk": risk, **settings}))
        warn(learned["notes"])
        return Bridge(learned["problem"], learned["history"])

    def for_training(
        self, steps: int = 1000, device: object = None, dtype: object = None, *, class_name: str | None = None
    ) -> bridge_model.Bridge:
        """The fields at the times n T / steps, as tables that need no engine and let gradients through.

        With a device or a PyTorch type, the tables are tensors, and the result sums and samples on that device.
        `class_name` keeps only the paths that end in that class.
        """
        table: dict[str, Points] = {}
        first, count = 0, 1
        while first <= steps or not table:
            end = min(first + count, steps + 1)
            request = options_of({"steps": steps, "first": first, "end": end, "class_name": class_name})
            part = call("table", self._solved, **request)
            table = table or {name: np.empty((steps + 1, *rows.shape[1:])) for name, rows in part["rows"].items()}
            for name, rows in part["rows"].items():
                table[name][first:end] = rows
            first, count = end, max(_PART_BYTES // sum(rows[0].nbytes for rows in table.values()), 1)
        fields = bridge_model.Bridge({**table, **part["constants"]})
        return fields if device is None and dtype is None else fields.to(device, dtype)

    def figure(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        times: ArrayLike | None = None,
        overlay: Data = None,
        size: str = "170x100mm",
        title: str = "",
    ) -> Figure:
        """The figure that the lab would export, with one panel per time. A `path` ends in .svg or .png.

        `overlay` has your own samples: an array of points at the horizon, an array (times, N, d), or a table.
        `size` is in mm, in or px.
        """
        format = "png" if path is None else Path(path).suffix[1:].lower()
        wanted = None if times is None else self._times(times).ravel()
        request: dict[str, object] = {"format": format, "times": wanted, "size": str(size), "title": title}
        if overlay is not None:
            # An array belongs to the figure's times if it has one block of points for each of them.
            shape = () if hasattr(overlay, "columns") else np.shape(overlay)
            if wanted is not None and (len(shape) == 3 or (len(shape) == 2 and len(wanted) == 1)):
                blocks = as_array(overlay).reshape(-1, *shape[-2:])
                request |= {"overlay": npz_of({"t": wanted, "x": blocks}), "clock": "bridge"}
            else:
                request["overlay"] = file_of(overlay)
        drawn = call("figure", self._solved, **options_of(request))
        warn(drawn["notes"])
        if path is not None:
            Path(path).write_bytes(drawn["bytes"])
        return Figure(drawn["bytes"], format)

    def show(
        self,
        *,
        time: float | None = None,
        points: ArrayLike | None = None,
        controls: Literal["none", "clock", "all"] = "all",
    ) -> BridgeView:
        """The live picture, for a notebook. It plays unless you give a `time`, and draws `points` over the density."""
        try:
            from .widget import BridgeView
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError("The live picture needs anywidget. Run `pip install anywidget`.") from error
        return BridgeView(problem=self.problem, time=time or 0, playing=time is None, points=points, controls=controls)


def _seed(seed: int | None) -> int:
    return int(np.random.default_rng().integers(2**32)) if seed is None else seed


def _values_of(name: str, field: Field, time: float, x: Points, tensors: bool) -> Points:
    if not callable(field):
        raise TypeError(f"{name} must be a function of t and x. The other arguments of grade are in its docstring.")
    t, torch = np.full(len(x), time), sys.modules.get("torch")
    is_module = torch is not None and isinstance(field, torch.nn.Module)
    if torch and (tensors or is_module):
        like = next(getattr(field, "parameters", lambda: iter(()))(), torch.empty(0))
        with torch.no_grad():
            values = as_array(field(like.new_tensor(t), like.new_tensor(x)))
    else:
        try:
            values = as_array(field(t, x.copy()))
        except TypeError as error:
            raise TypeError(
                f"{name} failed on NumPy arrays: {error}. If it needs tensors, add tensors=True."
            ) from error
    if values.shape != x.shape:
        raise ValueError(f"{name} gave the shape {values.shape} for points of the shape {x.shape}. Make them the same.")
    return values
