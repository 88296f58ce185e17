import numpy as np
import pytest
import torch

import bridge_lab as bl
from bridge_lab import _bridge, bridge_model

FIELDS = ["control", "score", "velocity", "look_up", "log_density"]
RNG = np.random.default_rng(0)
INDICES = {
    "one time": np.array(7),
    "many rows per time": RNG.integers(1, 21, 300),
    "one time with most rows": np.r_[np.full(300, 2), 20, 11, -1],
    "two far times": np.array([1, 20]),
}


@pytest.fixture(scope="module", params=["e1-baseline", "swarm", "split-and-reunion"])
def bridge(request):
    return bl.solve(bl.preset(request.param))


@pytest.mark.parametrize("n", INDICES.values(), ids=INDICES.keys())
def test_the_tables_give_the_engines_fields_in_every_type(bridge, n, monkeypatch):
    monkeypatch.setattr(_bridge, "_PART_BYTES", 10_000)
    monkeypatch.setattr(bridge_model, "_CHUNK_NUMBERS", 1000)
    fields = bridge.for_training(20)
    x = fields.sample(n, 0, n.size)
    for name in FIELDS:
        exact = getattr(bridge, name)(fields.times[n], x)
        for dtype, tolerance in [(None, 1e-10), (torch.float64, 1e-10), (torch.float32, 1e-4), (np.float32, 1e-4)]:
            values = getattr(fields.to(dtype=dtype), name)(n, x)
            assert values.dtype == (dtype or np.float64)
            assert np.abs(np.asarray(values) - exact).max() < tolerance * (1 + np.abs(exact).max())


def test_draws_on_the_device_are_seeded_and_have_the_marginal(bridge):
    fields = bridge.for_training(4, device="cpu", dtype=torch.float32)
    n = torch.full((4096,), 3)
    x = fields.sample(n, torch.Generator().manual_seed(1))
    assert x.dtype == fields.times.dtype == torch.float32
    assert torch.equal(fields.sample(n, 5), fields.sample(n, 5))
    assert bridge.grade(samples=x, times=0.75 * bridge.horizon)[0]["samples"]["withinNoise"]


@pytest.mark.parametrize("dtype", [None, torch.float64])
def test_torch_func_works_with_a_tensor_of_time_indices(bridge, dtype):
    func = pytest.importorskip("torch.func")
    fields = bridge.for_training(20, dtype=dtype)
    n = torch.tensor([1, 5, 5, 19, 12, 3])
    x = torch.as_tensor(fields.sample(n, 0))
    summed = func.grad(lambda x: fields.log_density(n, x).sum())(x)
    per_row = func.vmap(func.grad(fields.log_density, argnums=1))(n, x)
    in_batches = func.vmap(fields.score)(n.reshape(2, 3), x.reshape(2, 3, -1)).reshape(x.shape)
    for score in [summed, per_row, in_batches]:
        torch.testing.assert_close(score, fields.score(n, x))
    jacobians = func.vmap(func.jacfwd(fields.control, argnums=1))(n, x)
    step = 1e-6 * torch.eye(x.shape[1], dtype=x.dtype)[0]
    differences = (fields.control(n, x + step) - fields.control(n, x - step)) / 2e-6
    torch.testing.assert_close(jacobians[:, :, 0], differences, rtol=1e-5, atol=1e-5)
