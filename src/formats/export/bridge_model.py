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
matrix if the problem's noise is a matrix. If x is a PyTorch tensor, so is the result, and gradients flow through it.
The sums are in float64. A field is NaN where it is not defined, which can only be at time 0. In the units of the data
that the bridge was fitted to, a point is bridge.centre + bridge.deviation * x, and a time is bridge.time_origin + t.

A diffusion model also has bridge.alpha[n] and bridge.noise_level[n], and the predictions eps, x0_pred and v_pred. With a
noised source, bridge.index_of(timesteps) gives the time indices of a scheduler's timesteps.

At each time the marginal is a mixture of Gaussians, called pairs, in groups that share their matrices. Within a pair
each field is value + gain (x - mean), and the field is the pairs' average under their responsibilities. The arrays are
indexed by time, then group, then pair.
"""

import sys

import numpy as np


def _library(x):
    torch = sys.modules.get("torch")
    return torch if torch and isinstance(x, torch.Tensor) else np


class Bridge:
    def __init__(self, table):
        self.table = table
        self.times, self.sigma, self.kappa = table["times"], table["sigma"], table["kappa"]
        self.centre, self.deviation, self.time_origin = table["centre"], table["deviation"], float(table["time_origin"])
        self.alpha, self.noise_level = table.get("alpha"), table.get("noise_level")  # None unless it is a diffusion model
        self.dimension = self.sigma.shape[-1]
        with np.errstate(divide="ignore"):
            table["log_weights"] = np.log(table["weights"])

    @classmethod
    def load(cls, path):
        with np.load(path) as arrays:
            return cls(dict(arrays))

    def sample(self, n, rng=None, size=None):
        """One draw from the marginal for each time index in n, or `size` draws at one index, as a NumPy array."""
        rng, n = np.random.default_rng(rng), self._indices(n)
        n = n if size is None else np.broadcast_to(n, size)
        weights = self.table["weights"][n]
        totals = weights.reshape(*n.shape, weights.shape[-2] * weights.shape[-1]).cumsum(-1)
        chosen = (totals <= rng.random((*n.shape, 1)) * totals[..., -1:]).sum(-1)
        group, pair = np.divmod(chosen, weights.shape[-1])
        noise = rng.standard_normal((*n.shape, self.dimension, 1))
        return self.table["means"][n, group, pair] + (self.table["factors"][n, group] @ noise)[..., 0]

    def control(self, n, x):
        """The optimal control u."""
        at = _Points(self, n, x)
        return at.result(at.average(at.affine("control")), "is_defined")

    def feedback(self, n, x):
        """(gain, offset), such that the control at x is gain @ x + offset. With one start and one ending, neither depends on x."""
        at = _Points(self, n, x)
        gains = at["control_gains"]
        entries = at.average(gains.reshape(*gains.shape[:-2], 1, -1))
        shape = (*entries.shape[:-1], self.dimension, self.dimension)
        offset = at.average(at.affine("control")) - (entries.reshape(shape) @ at.x[..., None])[..., 0]
        return at.result(entries, "is_defined").reshape(shape), at.result(offset, "is_defined")

    def look_up(self, n, x):
        """The mean of where a path through x ends: at the next waypoint, or else at the horizon."""
        at = _Points(self, n, x)
        return at.result(at.average(at.affine("look_up")), "is_defined")

    def score(self, n, x):
        """The gradient of the log-density."""
        at = _Points(self, n, x)
        return at.result(at.average(at.scores), "has_density")

    def velocity(self, n, x):
        """Of the probability flow, the ODE that has the same marginals: sigma x + control - kappa score / 2."""
        at = _Points(self, n, x)
        score = at.average(at.scores)
        spreading = (at["kappa"] @ score[..., None])[..., 0] if self.kappa.ndim > 1 else at["kappa"][..., None] * score
        steering = at.average(at.affine("control")) - spreading / 2
        return at.result((at["sigma"] @ at.x[..., None])[..., 0] + steering, "has_density")

    def log_density(self, n, x):
        at = _Points(self, n, x)
        return at.result(at.log_sum(at.log_densities)[..., 0], "has_density")[..., 0]

    def eps(self, n, x):
        """A diffusion model's noise prediction: -noise_level * score."""
        at = self._model_at(n, x)
        return at.result(-at["noise_level"][..., None] * at.average(at.scores), "has_density")

    def x0_pred(self, n, x):
        """A diffusion model's denoiser, which is the look-up."""
        at = self._model_at(n, x)
        return at.result(at.average(at.affine("look_up")), "has_density")

    def v_pred(self, n, x):
        """A diffusion model's v-prediction: alpha * eps - noise_level * x0_pred."""
        at = self._model_at(n, x)
        mixed = at["alpha"][..., None] * at.average(at.scores) + at.average(at.affine("look_up"))
        return at.result(-at["noise_level"][..., None] * mixed, "has_density")

    def index_of(self, timesteps):
        """The time index of each timestep, as a NumPy array. Timestep 0 is next to the data."""
        if "timestep_times" not in self.table:
            raise ValueError("only a problem with a noised source has timesteps")
        times = self.table["timestep_times"][self._indices(timesteps)]
        n = np.rint(times / self.times[-1] * (len(self.times) - 1)).astype(int)
        if not np.allclose(self.times[n], times, rtol=0, atol=1e-9 * self.times[-1]):
            raise ValueError(f"a timestep lies between the table's times: export with --steps {len(self.table['timestep_times'])}")
        return n

    def _model_at(self, n, x):
        if self.alpha is None:
            raise ValueError("this problem is not a diffusion model")
        return _Points(self, n, x)

    def _indices(self, n):
        n = np.asarray(n if _library(n) is np else n.cpu())
        if n.dtype.kind not in "iu":
            raise TypeError("n must be whole numbers, which index bridge.times, and not the times themselves")
        return n


class _Points:
    """Some points, each beside every pair of its own time."""

    def __init__(self, bridge, n, x):
        self.table, self.n, self.lib = bridge.table, bridge._indices(n), _library(x)
        self.given = np.asarray(x) if self.lib is np else x
        self.x = self.given.astype(float) if self.lib is np else x.double()
        if self.x.shape[-1:] != (bridge.dimension,) or self.n.ndim >= max(self.x.ndim, 2):
            raise ValueError(f"x must have the shape (..., {bridge.dimension}), and n one index or one for each row")
        self.offsets = self.x[..., None, None, :] - self["means"]
        self.scores = -(self.offsets @ self["precisions"])
        peaks = self["log_weights"] + self["log_normalisers"][..., None]
        self.log_densities = peaks + (self.offsets * self.scores).sum(-1) / 2

    def __getitem__(self, name):
        values = np.asarray(self.table[name][self.n])
        return values if self.lib is np else self.lib.as_tensor(values, device=self.x.device)

    def affine(self, name):
        return self[name + "_values"] + self.offsets @ self[name + "_gains"].swapaxes(-1, -2)

    def log_sum(self, logits):
        top = self.lib.amax(logits, (-2, -1))[..., None, None]
        return top + self.lib.log(self.lib.exp(logits - top).sum((-2, -1)))[..., None, None]

    def average(self, values):
        logits = self.log_densities
        if self.table["is_early"][self.n].any():
            # While the cloud is nearly one point, the densities lose digits. The costate, of which the control is kappa
            # times, is the gradient of a pair's logit. It gives the same responsibilities without that loss.
            if "costate_values" in self.table:
                slopes = (self["costate_values"] + self.affine("costate")) / 2
            else:
                slopes = (self["control_values"] + self.affine("control")) / (2 * self["kappa"][..., None, None, None])
            early = self["log_weights"] + self["early_logits"] + (self.offsets * slopes).sum(-1)
            logits = self.lib.where(self["is_early"][..., None, None] > 0, early, logits)
        shares = self.lib.exp(logits - self.lib.amax(logits, (-2, -1))[..., None, None])
        return (shares[..., None] * values).sum((-3, -2)) / shares.sum((-2, -1))[..., None]

    def result(self, values, condition):
        values = self.lib.where(self[condition][..., None] > 0, values, self.lib.full_like(values, np.nan))
        return values.to(self.given.dtype) if self.lib is not np and self.given.is_floating_point() else values
