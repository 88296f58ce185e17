import { useEffect, useRef, type ReactNode } from "react";
import { hasExactMarginal } from "../../../math/fields/guidance.ts";
import { useSize } from "../../foundation/controls/layout.ts";
import { useDocument } from "../../foundation/state/document.ts";
import { useLesson } from "../../foundation/state/lesson.ts";
import { useSnapshots } from "../../foundation/state/snapshots.ts";
import { reportLegendHeight } from "../../foundation/state/stage-status.ts";
import { useView } from "../../foundation/state/view.ts";
import { staleClass } from "../../services/analysis/use-analysis.ts";
import { useRecording } from "../scene/canvas-host.ts";
import { useEditsIntervals } from "../scene/Guides.tsx";
import { colourItems, legendItems } from "../scene/legend-items.tsx";
import { layOutLegend, Legend } from "../scene/Legend.tsx";
import { TextLines, wrapText } from "../scene/TextLines.tsx";
import { useFrameSettings, useSubject } from "../scene/use-frame-settings.ts";
import { useEndMismatch } from "./use-end-mismatch.ts";

/**
 * On a stage narrower than this many pixels, the legend lists only the colours. The inspector shows the full legend.
 */
const NARROW = 520;
/** In pixels: the type size and the line height of a sentence below the marks. */
const NOTE = { size: 11, step: 15 };

const NO_EXACT_DENSITY =
  "At a guidance weight other than 0 or 1, the particles have no exact density. The shading and the route show the guided class instead.";

/** What every mark means. `inPanel` is for the copy that the inspector shows beside a narrow stage. */
export function StageLegend({ inPanel }: { readonly inPanel?: boolean }): ReactNode {
  const svg = useRef<SVGSVGElement>(null);
  const size = useSize(svg);
  const look = { editable: false, small: false };
  const scenes = [
    useFrameSettings(useSubject("current"), size, look).scene,
    useFrameSettings(useSubject("pinned"), size, look).scene,
  ];
  const part = useView((view) => view.part);
  const inLesson = useLesson() !== null;
  const dragging = useDocument(({ draft }) => draft);
  const snapshots = useSnapshots((state) => state.snapshots.length > 0);
  // A video does not show what is selected.
  const recording = useRecording(({ pixelRatio }) => pixelRatio !== undefined);
  const zoom = inPanel ? 1 : Math.min(scenes[0].palette.emphasis, 1.2);
  const moment = {
    selected: !recording && part !== null && !["coupling", "flow", "model", "guidance", "momentum"].includes(part),
    dragging,
    snapshots,
    editsIntervals: useEditsIntervals(),
    widths: inLesson || part === "intervals",
  };
  const items = size.width < NARROW && !inPanel ? colourItems(scenes) : legendItems(scenes, moment);
  const { placed, height: itemsHeight } = layOutLegend(items, size.width / zoom);
  const mismatches = [useEndMismatch("pinned"), useEndMismatch("current")];
  const isStale = mismatches.some(({ stale }) => stale);
  const sentences = mismatches.flatMap(({ sentence }) => sentence ?? []);
  if (!inLesson && !scenes.every(({ problem }) => hasExactMarginal(problem.simulation.guidance)))
    sentences.push(NO_EXACT_DENSITY);
  const lines = sentences.flatMap((sentence) => wrapText(sentence, size.width / zoom, NOTE.size, 4));
  const height = itemsHeight + NOTE.step * lines.length;
  useEffect(() => {
    if (!inPanel) reportLegendHeight(zoom * height);
  }, [inPanel, zoom, height]);
  return (
    <svg
      ref={svg}
      className={`overlay ${inPanel ? "panel" : "stage"}-legend`}
      style={{ height: zoom * height }}
      role="img"
      aria-label={`Legend: ${items.map(({ label }) => label).join(", ")}${sentences.map((sentence) => `. ${sentence}`).join("")}`}
      aria-busy={isStale}
    >
      {size.width > 0 && <Legend placed={placed} transform={`scale(${zoom})`} />}
      {size.width > 0 && lines.length > 0 && (
        <g className={staleClass(isStale)} transform={`scale(${zoom})`}>
          <TextLines className="legend-note" lines={lines} x={2} y={itemsHeight + NOTE.size + 1} step={NOTE.step} />
        </g>
      )}
    </svg>
  );
}
