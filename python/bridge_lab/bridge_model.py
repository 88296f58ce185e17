"""The exact fields of a bridge from Bridge Lab, for NumPy and PyTorch.

    import numpy as np
    from bridge_model import Bridge

    bridge = Bridge.load("bridge.npz")
    rng = np.random.default_rng(0)
    n = rng.integers(1, len(bridge.times), size=256)  # a time index per row, or one for all
    x = bridge.sample(n, rng)                         # (256, d), from the marginal at bridge.times[n]
    u = bridge.control(n, x)                          # also score, velocity, look_up and log_density

    np.savez("mine.npz", t=bridge.times[n], x=x, control=u)  # bridge-lab grade PROBLEM mine.npz

The process is dX = (sigma X + control) dt + sqrt(kappa) dW, with bridge.sigma[n] and bridge.kappa[n], which is a
matrix if the problem's noise is a matrix. A field is NaN where it is not defined, which can only be at time 0. In the
units of the data that the bridge was fitted to, a point is bridge.centre + bridge.deviation * x, and a time is
bridge.time_origin + t.

If x is a PyTorch tensor, so is the result. Gradients flow through it, also under torch.func. The sums are in float64.
For a training loop, bridge.to("cuda", torch.float32) keeps the tables on that device, and sums and samples there.

A diffusion model also has bridge.alpha[n] and bridge.noise_level[n], and the predictions eps, x0_pred and v_pred. With
a noised source, bridge.index_of(timesteps) gives the time indices of a scheduler's timesteps.

At each time the marginal is a mixture of Gaussians, called pairs, in groups that share their matrices. Within a pair
each field is value + gain (x - mean), and the field is the pairs' average under their responsibilities. The arrays are
indexed by time, then group, then pair.
"""

from __future__ import annotations

import copy
import os
import sys
from collections.abc import Callable
from functools import cached_property
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

# A NumPy array or a PyTorch tensor. The two have no common type, and PyTorch may not be installed.
Array = Any
Table = dict[str, Array]

# Rows are evaluated in chunks whose arrays have about this many numbers. On a CPU, such an array fits the cache.
_CPU_CHUNK_NUMBERS = 2**17
_CHUNK_NUMBERS = 2**22
# Multiplying the table where it lies is faster than copying from it, even with this many times as many rows.
_MOST_PADDING = 8


def _library(x: object) -> ModuleType:
    torch = sys.modules.get("torch")
    return torch if torch and isinstance(x, torch.Tensor) else np


def _like(values: Array, other: Array) -> Array:
    """The values in the library of `other`, and on its device."""
    lib = _library(other)
    if lib is not np:
        return lib.as_tensor(values, device=other.device)
    return np.asarray(values if _library(values) is np else values.cpu())


def _indices(n: Array) -> Array:
    n = np.asarray(n) if _library(n) is np else n
    if "int" not in str(n.dtype):
        raise TypeError("n must be whole numbers, which index bridge.times, and not the times themselves")
    return n.astype(np.int64) if _library(n) is np else n.long()


def _derived(table: Table) -> Table:
    """Each field as base + gain (x - origin), so that a group's matrix is applied once for all of its pairs."""
    origin = np.einsum("tgp,tgpd->td", table["weights"], table["means"])
    means = table["means"] - origin[:, None, None]
    with np.errstate(divide="ignore"):
        log_weights = np.log(table["weights"])
    derived = {"origin": origin, "centred_means": means, "score_bases": means @ table["precisions"]}
    for name in ["control", "look_up", "costate"]:
        if name + "_gains" in table:
            derived[name + "_bases"] = table[name + "_values"] - means @ table[name + "_gains"].swapaxes(-1, -2)
    return {**derived, "log_weights": log_weights, "log_peaks": log_weights + table["log_normalisers"][..., None]}


class Bridge:
    """A bridge's fields at the times `times`. In each method, `n` is one index of those times, or one per row."""

    def __init__(self, table: Table) -> None:
        self.dimension: int = table["sigma"].shape[-1]
        self.time_origin = float(table["time_origin"])
        self._times, self._timestep_times = table["times"], table.get("timestep_times")
        self._is_early = table["is_early"] > 0
        self._numbers_per_row = table["means"][0].size
        self._use({**table, **_derived(table)})

    def _use(self, table: Table) -> None:
        self.table = table
        self.times, self.sigma, self.kappa = table["times"], table["sigma"], table["kappa"]
        self.centre, self.deviation = table["centre"], table["deviation"]
        # These are None unless the problem is a diffusion model.
        self.alpha, self.noise_level = table.get("alpha"), table.get("noise_level")
        self._copies: dict[str, Table] = {}

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Bridge:
        """Read the table that `bridge-lab python` wrote."""
        with np.load(path) as arrays:
            return cls(dict(arrays))

    def to(self, device: object = None, dtype: Array = None) -> Bridge:
        """A copy whose tables, sums and samples have this type. A device or a PyTorch type makes them tensors."""
        moved = copy.copy(self)
        if device is None and not type(dtype).__module__.startswith("torch"):
            moved._use({name: _like(values, self._times).astype(dtype) for name, values in self.table.items()})
            return moved
        import torch

        options: dict[str, Any] = {"device": device, "dtype": dtype}
        moved._use({name: torch.as_tensor(values, **options) for name, values in self.table.items()})
        return moved

    def sample(self, n: Array, rng: Array = None, size: int | tuple[int, ...] | None = None) -> Array:
        """One draw from the marginal for each time index in n, or `size` draws at one index.

        `rng` is a seed or a generator. The draws are a NumPy array, or a tensor if `to` has made the tables tensors.
        """
        lib, d = _library(self.times), self.dimension
        n = _like(_indices(n), self.times)
        if size is not None:
            n = lib.broadcast_to(n, tuple(np.atleast_1d(size).tolist()))
        shape, n = n.shape, n.reshape(-1)
        uniform, noise = self._random_numbers(rng, len(n))

        def draw(rows: slice) -> Array:
            weights = self.table["weights"][n[rows]]
            groups, pairs = weights.shape[1:]
            totals = weights.reshape(len(weights), groups * pairs).cumsum(-1)
            chosen = (totals[:, :-1] <= uniform[rows] * totals[:, -1:]).sum(-1)
            group = (n[rows], chosen // pairs)
            return self.table["means"][(*group, chosen % pairs)] + (self.table["factors"][group] @ noise[rows])[..., 0]

        chunk = _CHUNK_NUMBERS // max(self._numbers_per_row, d**2 // 4)
        return lib.vstack([draw(rows) for rows in _chunks(len(n), chunk)]).reshape((*shape, d))

    def _random_numbers(self, rng: Array, count: int) -> tuple[Array, Array]:
        lib, shapes = _library(self.times), [(count, 1), (count, self.dimension, 1)]
        if lib is np:
            rng = np.random.default_rng(rng)
            return rng.random(shapes[0]), rng.standard_normal(shapes[1]).astype(self.times.dtype)
        if not (rng is None or isinstance(rng, lib.Generator)):
            rng = lib.Generator(self.times.device).manual_seed(int(np.random.default_rng(rng).integers(2**63)))
        options = {"generator": rng, "device": self.times.device, "dtype": self.times.dtype}
        return lib.rand(shapes[0], **options), lib.randn(shapes[1], **options)

    def control(self, n: Array, x: Array) -> Array:
        """The optimal control u."""
        return self._evaluate(n, x, "is_defined", lambda at: at.average(at.controls))

    def feedback(self, n: Array, x: Array) -> tuple[Array, Array]:
        """(gain, offset), such that the control at x is gain @ x + offset.

        With one start and one ending, neither depends on x.
        """
        d = self.dimension

        def gain_and_offset(at: _Points) -> Array:
            gains = at["control_gains"]
            gain = at.average(gains.reshape(*gains.shape[:2], 1, d * d))
            return at.lib.hstack([gain, at.average(at.controls) - _apply(gain.reshape(-1, d, d), at.x)])

        both = self._evaluate(n, x, "is_defined", gain_and_offset)
        return both[..., :-d].reshape(*both.shape[:-1], d, d), both[..., -d:]

    def look_up(self, n: Array, x: Array) -> Array:
        """The mean of where a path through x ends: at the next waypoint, or else at the horizon."""
        return self._evaluate(n, x, "is_defined", lambda at: at.average(at.affine("look_up")))

    def score(self, n: Array, x: Array) -> Array:
        """The gradient of the log-density."""
        return self._evaluate(n, x, "has_density", lambda at: at.average(at.scores))

    def velocity(self, n: Array, x: Array) -> Array:
        """Of the probability flow, the ODE that has the same marginals: sigma x + control - kappa score / 2."""

        def velocity(at: _Points) -> Array:
            kappa, score = at["kappa"], at.average(at.scores)
            spreading = _apply(kappa, score) if kappa.ndim > 1 else kappa[:, None] * score
            return _apply(at["sigma"], at.x) + at.average(at.controls) - spreading / 2

        return self._evaluate(n, x, "has_density", velocity)

    def log_density(self, n: Array, x: Array) -> Array:
        """The logarithm of the marginal's density."""
        return self._evaluate(n, x, "has_density", lambda at: at.log_sum(at.log_densities)[:, 0])[..., 0]

    def eps(self, n: Array, x: Array) -> Array:
        """A diffusion model's noise prediction: -noise_level * score."""
        return self._predict(n, x, lambda at: -at["noise_level"][:, None] * at.average(at.scores))

    def x0_pred(self, n: Array, x: Array) -> Array:
        """A diffusion model's denoiser, which is the look-up."""
        return self._predict(n, x, lambda at: at.average(at.affine("look_up")))

    def v_pred(self, n: Array, x: Array) -> Array:
        """A diffusion model's v-prediction: alpha * eps - noise_level * x0_pred."""

        def v_pred(at: _Points) -> Array:
            mixed = at["alpha"][:, None] * at.average(at.scores) + at.average(at.affine("look_up"))
            return -at["noise_level"][:, None] * mixed

        return self._predict(n, x, v_pred)

    def index_of(self, timesteps: Array) -> Array:
        """The time index of each timestep, as a NumPy array. Timestep 0 is next to the data."""
        if self._timestep_times is None:
            raise ValueError("only a problem with a noised source has timesteps")
        times, horizon = self._timestep_times[_like(_indices(timesteps), self._times)], self._times[-1]
        n = np.rint(times / horizon * (len(self._times) - 1)).astype(int)
        if not np.allclose(self._times[n], times, rtol=0, atol=1e-9 * horizon):
            steps = len(self._timestep_times)
            raise ValueError(f"a timestep lies between the table's times: export with --steps {steps}")
        return n

    def _predict(self, n: Array, x: Array, formula: Callable[[_Points], Array]) -> Array:
        if self.alpha is None:
            raise ValueError("this problem is not a diffusion model")
        return self._evaluate(n, x, "has_density", formula)

    def _table_for(self, x: Array) -> Table:
        """NumPy tables that meet a tensor are put on its device once."""
        if _library(x) is np or _library(self.times) is not np:
            return self.table
        if str(x.device) not in self._copies:
            self._copies[str(x.device)] = self.to(x.device).table
        return self._copies[str(x.device)]

    def _evaluate(self, n: Array, given: Array, condition: str, formula: Callable[[_Points], Array]) -> Array:
        """`formula` gives one row per point. The result is NaN at the times where the table's `condition` is 0."""
        table = self._table_for(given)
        times = table["times"]
        lib, n, x = _library(times), _like(_indices(n), times), _like(given, times)
        x = x.astype(times.dtype) if lib is np else x.to(times.dtype)
        if x.shape[-1:] != (self.dimension,) or n.ndim >= max(x.ndim, 2):
            raise ValueError(f"x must have the shape (..., {self.dimension}), and n one index or one for each row")
        shape, is_one_time = np.broadcast_shapes(n.shape, x.shape[:-1]), n.ndim == 0
        x = lib.broadcast_to(x, (*shape, self.dimension)).reshape(-1, self.dimension)
        n = (n if is_one_time else lib.broadcast_to(n, shape)).reshape(-1)

        known = _read_indices(n, len(times))
        is_on_cpu = lib is np or times.device.type == "cpu"
        chunk = (_CPU_CHUNK_NUMBERS if is_on_cpu else _CHUNK_NUMBERS) // self._numbers_per_row
        # Once the rows are in order of time, each chunk reads only its own part of the table.
        order = np.argsort(known) if known is not None and len(known) > max(chunk, 1) else None
        if order is not None:
            known, n, x = known[order], n[_like(order, n)], x[_like(order, x)]

        def evaluate(rows: slice) -> Array:
            own = slice(None) if is_one_time else rows
            at = _Points(table, self._is_early, n[own], None if known is None else known[own], x[rows])
            values = formula(at)
            return lib.where(at[condition][:, None] > 0, values, lib.full_like(values, np.nan))

        values = lib.vstack([evaluate(rows) for rows in _chunks(len(x), chunk)])
        if order is not None:
            values = values[_like(np.argsort(order), values)]
        values = values.reshape((*shape, values.shape[-1]))
        return values.to(given.dtype) if _library(given) is not np and given.is_floating_point() else values


def _chunks(count: int, size: int) -> list[slice]:
    return [slice(first, first + max(size, 1)) for first in range(0, max(count, 1), max(size, 1))]


def _read_indices(n: Array, count: int) -> Array:
    """The indices as a NumPy array without negative values. None under torch.func.vmap, where they cannot be read."""
    try:
        return np.asarray(n if _library(n) is np else n.tolist(), np.int64) % count
    except RuntimeError:
        return None


def _apply(matrices: Array, vectors: Array) -> Array:
    return (matrices @ vectors[..., None])[..., 0]


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("...d,...d", a, b) if _library(a) is np else (a * b).sum(-1)


class _Blocks(NamedTuple):
    """Rows in blocks of equal size. The rows of one block share a time, and so share their matrices."""

    times: Array
    rows: Array
    block_of_row: Array
    place_of_row: Array


def _blocks_of(n: Array, like: Array) -> _Blocks:
    counts = np.bincount(n)
    order = np.argsort(n, kind="stable")
    rank = np.empty_like(n)
    rank[order] = np.arange(len(n)) - (counts.cumsum() - counts)[n[order]]
    times: Array
    if (len(counts) - n.min()) * counts.max() <= _MOST_PADDING * len(n):
        size, times, block = counts.max(), slice(int(n.min()), len(counts)), n - n.min()
    else:
        size = -(-len(n) // np.count_nonzero(counts))
        per_time = -(-counts // size)
        times = _like(np.repeat(np.arange(len(counts)), per_time), like)
        block = (per_time.cumsum() - per_time)[n] + rank // size
    rows = np.zeros((block.max() + 1, size), np.int64)
    rows[block, rank % size] = np.arange(len(n))
    return _Blocks(times, *(_like(indices, like) for indices in (rows, block, rank % size)))


class _Points:
    """Rows of points, each beside every pair of its own time. `n` has one index, or one per row.

    `known` is the result of `_read_indices` for `n`.
    """

    def __init__(self, table: Table, is_early: Array, n: Array, known: Array, x: Array) -> None:
        self.table, self.n, self.x, self.lib = table, n, x, _library(x)
        self.centred = x - self["origin"]
        self.may_be_early = bool((is_early if known is None else is_early[known]).any())
        self.blocks = _blocks_of(known, x) if known is not None and len(known) > 1 else None

    def __getitem__(self, name: str) -> Array:
        return self.table[name][self.n]

    def products(self, name: str) -> Array:
        """Each group's matrix times each centred point, with the shape (rows, groups, 1, d)."""
        times, groups, d, _ = self.table[name].shape
        stacked = self.table[name].reshape(times, groups * d, d).swapaxes(-1, -2)
        if self.blocks:
            padded = self.centred[self.blocks.rows] @ stacked[self.blocks.times]
            products = padded[self.blocks.block_of_row, self.blocks.place_of_row]
        elif len(self.n) == 1:
            products = self.centred @ stacked[self.n][0]
        else:
            products = self.centred[:, None] @ stacked[self.n]
        return products.reshape(len(self.x), groups, 1, d)

    def affine(self, name: str) -> Array:
        return self[name + "_bases"] + self.products(name + "_gains")

    @cached_property
    def controls(self) -> Array:
        return self.affine("control")

    @cached_property
    def scores(self) -> Array:
        return self["score_bases"] - self.products("precisions")

    @cached_property
    def offsets(self) -> Array:
        return self.centred[:, None, None] - self["centred_means"]

    @cached_property
    def log_densities(self) -> Array:
        return self["log_peaks"] + _dot(self.offsets, self.scores) / 2

    def log_sum(self, logits: Array) -> Array:
        top = self.lib.amax(logits, (-2, -1))[:, None, None]
        return top + self.lib.log(self.lib.exp(logits - top).sum((-2, -1)))[:, None, None]

    @cached_property
    def responsibilities(self) -> Array:
        logits = self.log_densities
        if self.may_be_early:
            # While the cloud is nearly one point, the densities lose digits. The costate is the gradient of a pair's
            # logit, and gives the same responsibilities without that loss. The control is kappa times the costate.
            if "costate_values" in self.table:
                slopes = (self["costate_values"] + self.affine("costate")) / 2
            else:
                slopes = (self["control_values"] + self.controls) / (2 * self["kappa"][:, None, None, None])
            early = self["log_weights"] + self["early_logits"] + _dot(self.offsets, slopes)
            logits = self.lib.where(self["is_early"][:, None, None] > 0, early, logits)
        shares = self.lib.exp(logits - self.lib.amax(logits, (-2, -1))[:, None, None])
        return shares / shares.sum((-2, -1))[:, None, None]

    def average(self, values: Array) -> Array:
        """The average over the pairs. Values that a group's pairs share may be given once per group."""
        rows = len(self.x)
        groups, pairs, width = values.shape[1:]
        shares = self.responsibilities if pairs > 1 else self.responsibilities.sum(-1)
        return (shares.reshape(rows, 1, groups * pairs) @ values.reshape(len(values), groups * pairs, width))[:, 0]
