import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import bridge_lab as bl
from bridge_lab import _engine

MEAN, VARIANCE = np.array([3.0, -1.0]), 0.25
ONE_GAUSSIAN = {"weights": [1], "means": [MEAN], "covariances": [VARIANCE * np.eye(2)]}


@pytest.fixture(scope="module")
def free():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", bl.Note)
        return bl.solve(bl.problem(target=ONE_GAUSSIAN))


def variance_at(t):
    return t * (1 - t) + t**2 * VARIANCE


def test_the_fields_are_those_of_a_brownian_bridge_to_a_gaussian(free):
    t, x = np.array([0.2, 0.9, 0.2, 0.5]), np.random.default_rng(0).standard_normal((4, 2))
    times, variance = t[:, None], variance_at(t)[:, None]
    score = (times * MEAN - x) / variance
    look_up = MEAN - times * VARIANCE * score
    control = (look_up - x) / (1 - times)
    np.testing.assert_allclose(free.score(t, x), score, rtol=1e-10)
    np.testing.assert_allclose(free.look_up(t, x), look_up, rtol=1e-10)
    np.testing.assert_allclose(free.control(times, x), control, rtol=1e-10)
    np.testing.assert_allclose(free.velocity(t, x), control - score / 2, rtol=1e-10)
    log_density = -(score**2 * variance).sum(1) / 2 - np.log(2 * np.pi * variance_at(t))
    np.testing.assert_allclose(free.log_density(t, x), log_density, rtol=1e-10)
    np.testing.assert_allclose(free.control(0.9, x[1]), control[1], rtol=1e-10)
    assert np.isnan(free.score(0, x)).all()


def test_draws_and_paths_have_the_exact_marginal(free):
    paths = free.simulate(4096, times=[0.5, 1], integrator="exact")
    assert paths.shape == (2, 4096, 2)
    mixed = free.sample(np.tile([0.25, 0.75], 4096), seed=1)
    ends = free.sample_pairs(4096, seed=2)[1]
    for t, x in [(0.5, paths[0]), (1, ends), (0.3, free.sample(0.3, 4096, seed=0)), (0.75, mixed[1::2])]:
        standard = (x - t * MEAN) / np.sqrt(variance_at(t))
        assert np.abs(standard.mean(0)).max() < 4 / np.sqrt(4096)
        assert np.abs(standard.var(0) - 1).max() < 4 * np.sqrt(2 / 4096)
    assert (free.sample(0.3, 5, seed=7) == free.sample(0.3, 5, seed=7)).all()
    assert (free.sample(0.3, 5) != free.sample(0.3, 5)).all()


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda bridge: bridge.control(2, [[0, 0]]), "from 0 to the horizon"),
        (lambda bridge: bridge.control(0.5, [[0, 0, 0]]), "2 numbers per point"),
        (lambda bridge: bridge.control([0.1, 0.2], [[0, 0]]), "one time, or one per point"),
        (lambda bridge: bridge.control(0.5, [[np.nan, 0]]), "finite"),
        (lambda bridge: bridge.sample(0.5), "one time and a count"),
        (lambda bridge: bridge.simulate(step=5), "step is not known"),
        (lambda bridge: bridge.grade(), "nothing to grade"),
        (lambda bridge: bridge.grade(control=lambda t, x: x[:, 0]), "gave the shape"),
        (lambda bridge: bridge.figure("figure.pdf"), ".svg or .png"),
        (lambda bridge: bridge.for_training(0), "steps is 0"),
        (lambda bridge: bl.preset("three-moons"), "two-moons"),
        (lambda bridge: bl.problem(target=bridge.problem, kappa=-1), "kappa"),
        (lambda bridge: bl.problem(target=bridge.problem, source=[0, 0, 0]), "dimension"),
    ],
)
def test_bad_input_raises_a_value_error_with_its_cause(free, mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake(free)
    assert free.control(0.5, [0, 0]).shape == (2,)


def test_a_note_is_a_warning_about_the_callers_line(free):
    with pytest.warns(bl.Note, match="colour") as caught:
        bl.solve({**free.problem, "colour": "red"})
    assert caught[0].filename == __file__


def test_a_problem_has_the_parts_that_it_was_given(free, tmp_path):
    source = np.array([[0.0, 1], [0, -1], [1, 0]])
    problem = bl.problem(target=free.problem, source=source, beta=[1, 2], nu=[[1, 1], [2, 0]], horizon=2)
    bl.solve(problem).save(tmp_path / "problem.json")
    saved = json.loads((tmp_path / "problem.json").read_text())
    assert saved["source"]["points"] == source.tolist()
    assert saved["protocol"]["breaks"] == [0, 1, 2]
    assert saved["protocol"]["intervals"][1]["beta"] == [[1, 0], [0, 2]]
    assert bl.solve(tmp_path / "problem.json").horizon == 2


def test_the_exact_answer_passes_a_grade_and_wrong_answers_fail():
    bridge = bl.solve(bl.preset("sb-free-2d-1"))
    start, end = bridge.sample_pairs(2000, seed=0)
    assert bridge.grade(start=start, end=end)[-1]["coupling"]["withinNoise"]
    assert not bridge.grade(start=start, end=end[::-1])[-1]["coupling"]["withinNoise"]
    grades = bridge.grade(control=lambda t, x: 1.5 * bridge.control(t, x), look_up=bridge.look_up, points=64)
    np.testing.assert_allclose([grade["control"]["relativeL2"] for grade in grades], [0.5] * 10)
    assert max(grade["lookUp"]["relativeL2"] for grade in grades) < 1e-9
    assert "Not checked" in repr(grades)
    paths = bridge.simulate(1024, times=[0.5, 1], integrator="exact")
    assert [grade["samples"]["withinNoise"] for grade in bridge.grade(samples=paths, times=[0.5, 1])] == [True, True]
    assert not bridge.grade(samples=paths[0] + 1, times=0.5)[0]["samples"]["withinNoise"]


def test_optimize_meets_a_risk():
    bridge = bl.solve(bl.preset("obstacle-course"))
    learned = bridge.optimize(risk=0.1)
    assert min(risk["value"] for risk in bridge.report()["obstacleRisk"]) > 0.5
    assert max(risk["value"] for risk in learned.report()["obstacleRisk"]) <= 0.1


def test_a_figure_is_saved_with_its_overlay(free, tmp_path):
    free.figure(tmp_path / "a.svg", times=[0.5], overlay=free.sample(0.5, 50, seed=0), title="A <b> title")
    svg = (tmp_path / "a.svg").read_text("utf-8")
    assert "given samples" in svg
    assert "A &lt;b&gt; title" in svg
    assert free.figure(size="400x300px").data[16:24] == (400).to_bytes(4, "big") + (300).to_bytes(4, "big")


def test_a_mixture_from_numpy_gives_no_warning():
    covariance = [[1, 0.3], [np.nextafter(0.3, 1), 1]]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        bl.problem(target={"weights": [1], "means": [[1, 2]], "covariances": [covariance]})


def test_a_data_frame_and_a_gaussian_mixture_become_targets():
    pd, mixture = pytest.importorskip("pandas"), pytest.importorskip("sklearn.mixture")
    points = np.random.default_rng(0).standard_normal((600, 2)) * 0.3 + np.repeat([[2, 1], [2, -1]], 300, 0)
    with pytest.warns(bl.Note):
        named = bl.fit(pd.DataFrame(points, columns=["size", "mass"]))
        unnamed = bl.fit(pd.DataFrame(points))
    assert named["coordinates"] == ["size", "mass"]
    assert named["target"] == unnamed["target"]
    for kind in ["full", "tied", "diag", "spherical"]:
        fitted = mixture.GaussianMixture(2, covariance_type=kind, random_state=0).fit(points)
        bridge = bl.solve(bl.problem(source=named, target=fitted, coupling="matched"))
        np.testing.assert_allclose(bridge.log_density(1, points), fitted.score_samples(points), rtol=1e-8)


def test_snapshots_take_a_dict_of_arrays():
    rng = np.random.default_rng(0)
    with pytest.warns(bl.Note):
        bridge = bl.solve(bl.snapshots({day: rng.standard_normal((200, 2)) + day for day in [2, 4, 7]}, components=1))
    assert bridge.horizon == 5
    assert np.abs(bridge.sample(2, 4096, seed=0).mean(0) - 4).max() < 4 / np.sqrt(200)


@pytest.mark.skipif(os.name != "posix", reason="it sends a POSIX signal")
def test_ctrl_c_interrupts_the_engine_and_the_bridge_still_works(free):
    before = free.control(0.5, [0, 0])
    process = _engine._engine.process
    threading.Timer(0.3, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        free.simulate(1_000_000, steps=20_000)
    assert process.poll() is not None
    assert (free.control(0.5, [0, 0]) == before).all()


def test_one_engine_serves_many_bridges_threads_and_copies(free):
    bridges = [bl.solve(bl.problem(target=free.problem, kappa=kappa)) for kappa in range(1, 13)]
    process = _engine._engine.process
    with ThreadPoolExecutor(4) as pool:
        peaks = list(pool.map(lambda bridge: bridge.log_density(0.5, MEAN / 2), pickle.loads(pickle.dumps(bridges))))
    np.testing.assert_allclose(peaks, -np.log(2 * np.pi * (np.arange(1, 13) + VARIANCE) / 4))
    assert _engine._engine.process is process


def test_without_node_it_says_how_to_get_it():
    code = "import bridge_lab; bridge_lab.presets()"
    run = subprocess.run([sys.executable, "-c", code], env={**os.environ, "PATH": ""}, capture_output=True, text=True)
    assert "no `node` on the path. Install Node" in run.stderr


def test_large_figures_and_arrays_pass_through_the_pipe_in_turn(free):
    for seed in range(4):
        assert free.figure(times=[0.3, 0.6, 1]).data.startswith(b"\x89PNG")
        assert free.control(0.5, free.sample(0.5, 100_000, seed=seed)).shape == (100_000, 2)


def test_advice_can_be_typed_as_python():
    pd = pytest.importorskip("pandas")
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"mass": rng.normal(4000, 500, 90), "size": rng.normal(size=90), "kind": ["x", "y"] * 45})
    with pytest.warns(bl.Note) as caught:
        bl.fit(table, 1)
    advice = " ".join(str(note.message) for note in caught)
    assert "standardise=True" in advice and 'where={"NAME": VALUE}' in advice
    with pytest.raises(ValueError, match=r"^label_column is not known.*class_column"):
        bl.fit(table, label_column="kind")
    with pytest.raises(ValueError, match=r"fit\(table, standardise=True\)"):
        bl.problem(target=table, standardise=True)

    with pytest.warns(bl.Note):
        bridge = bl.solve(bl.fit(table, 1, standardise=True, where={"kind": "x"}))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        bridge.grade(control=bridge.control, times=[0.5])
