import { useEffect, useMemo, useRef, useState, type ReactNode } from "react";
import { integratorNamed } from "../../../math/integrators/index.ts";
import { mostEndings } from "../../../math/model.ts";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { useSize } from "../../foundation/controls/layout.ts";
import { thirdAxis } from "../../foundation/geometry/target-axes.ts";
import { followTime } from "../../foundation/state/clock.ts";
import { useDocument } from "../../foundation/state/document.ts";
import { useBridgeProblem, useSimulation, useSlotProblem } from "../../foundation/state/run.ts";
import { useView } from "../../foundation/state/view.ts";
import { usePalette } from "../../foundation/theme/palette.ts";
import { staleClass, useAnalysis } from "../../services/analysis/use-analysis.ts";
import { buildModel, DRAWN_PATHS } from "./model.ts";
import { TUBE_DEVIATIONS } from "./route-tubes.ts";
import { Viewer } from "./viewer.ts";
import "./space-time.css";

const PARTICLES = 128;

export default function SpaceTime(): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  const viewer = useRef<Viewer>(null);
  const size = useSize(holder);
  const problem = useSlotProblem("current");
  const bridgeProblem = useBridgeProblem("current");
  const comparing = useDocument(({ pinned }) => Boolean(pinned));
  const simulation = useSimulation();
  const plane = useView((view) => view.axes);
  const [upward, setUpward] = useState<"coordinate" | "time">("coordinate");
  const roomy = plane[0].length > 2;
  const solid = roomy && upward === "coordinate";
  const axes = useMemo(
    () => (solid ? [...plane, thirdAxis(bridgeProblem, plane)] : plane),
    [solid, plane, bridgeProblem],
  );
  const palette = usePalette(mostEndings(problem));
  const { result, error, stale } = useAnalysis(
    () => ({
      label: "Building the 3-D view",
      problem: bridgeProblem,
      ask: (worker) =>
        Promise.all([
          worker.paths({ ...simulation, particles: PARTICLES }, axes),
          worker.route(axes, simulation.guidance),
        ]),
    }),
    [bridgeProblem, simulation, axes],
  );

  useEffect(() => {
    if (!holder.current) return;
    const own = new Viewer(holder.current);
    viewer.current = own;
    const unfollow = followTime((time) => own.showTime(time));
    return () => {
      unfollow();
      own.dispose();
    };
  }, []);
  useEffect(() => viewer.current?.resize(size), [size]);
  useEffect(() => {
    if (!stale && result)
      viewer.current?.show(buildModel({ problem, bundle: result[0], route: result[1], palette, axes }));
  }, [problem, result, stale, palette, axes]);

  return (
    <div className="space-time">
      <div
        ref={holder}
        className={`space-time-canvas ${staleClass(stale || error !== undefined)}`}
        role="application"
        aria-label="Paths in space and time. Arrow keys turn the view."
        aria-busy={stale}
        tabIndex={0}
        onKeyDown={(event) => viewer.current?.turnByKey(event)}
      />
      {roomy && (
        <Segmented
          label="Upward axis"
          options={{ coordinate: "Third axis", time: "Time" }}
          value={upward}
          onChange={setUpward}
        />
      )}
      <p className="note">
        {comparing && "This view shows B alone. "}
        {error ??
          (result?.[0] === null
            ? `${integratorNamed(simulation.integrator).label} is unstable here, so no paths are shown. Switch to the stage, which offers a fix.`
            : `Each tube shows the route to one ending, with a radius of ${TUBE_DEVIATIONS} standard deviations. Inside are ${DRAWN_PATHS} paths, and ${PARTICLES} particles at the current time. The ${solid ? "balls" : "rods"} are guide points. Drag to orbit.`)}
      </p>
    </div>
  );
}
