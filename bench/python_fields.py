"""Times the Python package. An optional argument names an exported bridge_model.py of a release to compare with."""

import runpy
import statistics
import sys
import time
import warnings

import numpy as np
import torch

import bridge_lab as bl

ROWS = 4096
DEVICE = "cuda" if torch.cuda.is_available() else "cpu"
warnings.simplefilter("ignore", bl.Note)
rng = np.random.default_rng(0)


def milliseconds(call, *arguments):
    times = []
    for _ in range(15):
        start = time.perf_counter()
        float(call(*arguments).sum())
        times.append(1000 * (time.perf_counter() - start))
    return f"{statistics.median(times):.1f} ms"


def mixture(d, shift):
    factors = rng.standard_normal((4, d, d)) / np.sqrt(d)
    covariances = 0.2 * factors @ factors.swapaxes(1, 2) + 0.1 * np.eye(d)
    return {"weights": [0.25] * 4, "means": rng.standard_normal((4, d)) + shift, "covariances": covariances}


for name in ["e1-baseline", "sb-free-2d-1", "two-moons"]:
    bridge = bl.solve(bl.preset(name))
    print(f"{name}, control at one time:", milliseconds(bridge.control, 0.5, bridge.sample(0.5, ROWS)))

for d in [16, 50] if DEVICE == "cuda" else [16]:
    fields = bl.solve(bl.problem(source=mixture(d, 0), target=mixture(d, 1), beta=1, coupling="matched")).for_training()
    n = rng.integers(1, 1001, ROWS)
    x = fields.sample(n, rng)
    models = {"NumPy": fields, **{str(dtype): fields.to(DEVICE, dtype) for dtype in [torch.float64, torch.float32]}}
    if len(sys.argv) > 1:
        models["the release"] = runpy.run_path(sys.argv[1])["Bridge"](dict(fields.table))
        on_tensors = milliseconds(models["the release"].control, n, torch.as_tensor(x, device=DEVICE))
        print(f"dense-{d}, the release on tensors:", on_tensors)
    for label, model in models.items():
        print(f"dense-{d}, {label}:", milliseconds(model.control, n, x))
