"""The live picture in a notebook. It is the element <bridge-lab-view>, through anywidget."""

from __future__ import annotations

from pathlib import Path

import anywidget
import traitlets

from ._bridge import Bridge, solve
from ._engine import BUILT, Json, as_array


class BridgeView(anywidget.AnyWidget):
    """Set `problem`, `time`, `playing`, `points` or `controls` to change the picture.

    When the reader drags a handle, `problem` changes. Use `observe(callback, "problem")` to hear of that.
    """

    _esm = "\n".join(
        path.read_text("utf-8") for path in [BUILT / "bridge-lab-view.js", Path(__file__).with_suffix(".js")]
    )

    problem = traitlets.Dict().tag(sync=True)
    time = traitlets.Float(0).tag(sync=True)
    playing = traitlets.Bool(False).tag(sync=True)
    points = traitlets.Any(None).tag(sync=True)
    controls = traitlets.Enum(["none", "clock", "all"], "all").tag(sync=True)

    @traitlets.validate("points")
    def _as_lists(self, proposal: dict[str, Json]) -> Json:
        return None if proposal["value"] is None else as_array(proposal["value"]).tolist()

    @property
    def bridge(self) -> Bridge:
        """The bridge that is shown now, with the reader's edits."""
        return solve(self.problem)
