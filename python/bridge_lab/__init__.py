"""Bridge diffusions with exact answers: build, solve, sample, grade and plot them.

    import bridge_lab as bl

    bridge = bl.solve(bl.preset("two-moons"))
    x = bridge.sample(0.5, 4096, seed=0)
    u = bridge.control(0.5, x)

Bad input raises ValueError. What was assumed or repaired is a warning of the category `Note`.
"""

from ._bridge import Bridge, solve
from ._engine import Note
from ._problems import Problem, fit, preset, presets, problem, snapshots
from ._results import Figure, Grades

__all__ = ["Bridge", "Figure", "Grades", "Note", "Problem", "fit", "preset", "presets", "problem", "snapshots", "solve"]
