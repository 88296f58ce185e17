import { Boxes } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { PRESET_GROUPS, PRESETS } from "../../../problem/presets/index.ts";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { defaultAxes } from "../../foundation/geometry/projection.ts";
import { openDialog } from "../../foundation/state/shell.ts";
import { useAnalysis } from "../../services/analysis/use-analysis.ts";
import { openNamedPreset } from "./open-preset.ts";
import { RouteSketch } from "./RouteSketch.tsx";
import "./gallery.css";

const NAMES = Object.values(PRESET_GROUPS).flat();

export default function Gallery(): ReactNode {
  const scenes = useMemo(
    () => NAMES.map((name) => PRESETS[name]()).map((problem) => ({ problem, axes: defaultAxes(problem) })),
    [],
  );
  const { result: routes, stale } = useAnalysis(
    () => ({
      label: "Sketching the presets",
      problem: scenes[0].problem,
      ask: (worker) => worker.sketches(scenes),
    }),
    [scenes],
  );
  return (
    <Dialog title="Presets" className="gallery">
      {Object.entries(PRESET_GROUPS).map(([title, names], group, groups) => (
        <section key={title} aria-label={title} aria-busy={stale}>
          <h3>{title}</h3>
          <div className="cards">
            {names.map((name) => {
              const index = NAMES.indexOf(name);
              const { problem } = scenes[index];
              return (
                <button key={name} onClick={() => openNamedPreset(name)}>
                  <RouteSketch {...scenes[index]} paths={routes?.[index] ?? []} />
                  <strong>{problem.name}</strong> <small>{problem.description}</small>
                </button>
              );
            })}
            {group === groups.length - 1 && (
              <button onClick={() => openDialog("h1")}>
                <span className="route-sketch">
                  <Boxes aria-hidden />
                </span>
                <strong>H1 generator…</strong>{" "}
                <small>Build a problem like the paper&rsquo;s third experiment, in up to 64 dimensions.</small>
              </button>
            )}
          </div>
        </section>
      ))}
    </Dialog>
  );
}
