import { useEffect, useMemo, useRef, useState, type ReactNode } from "react";
import { withResolution } from "../../../formats/export/png.ts";
import { clamp, scaled } from "../../../math/linalg/vector.ts";
import { Checkbox, Segmented } from "../../foundation/controls/Choices.tsx";
import { ErrorMessage } from "../../foundation/controls/ErrorMessage.tsx";
import { ConfirmButton, Dialog } from "../../foundation/controls/Dialog.tsx";
import type { Size } from "../../foundation/geometry/camera.ts";
import { clockEnd, pause, useClock } from "../../foundation/state/clock.ts";
import { currentProblem, useComparing, useDocument, useTimeScale } from "../../foundation/state/document.ts";
import { count } from "../../foundation/text/format.ts";
import { timeScaleOf } from "../../foundation/text/time-scale.ts";
import type { Theme } from "../../foundation/theme/theme.ts";
import { download, fileName, pageName } from "../../services/files/download.ts";
import { standaloneSvg, svgImage } from "../../services/files/standalone-svg.ts";
import { useFigureRequest, type FigureSubject } from "../charts/figure-request.ts";
import { NINE_TIMES } from "../filmstrip/Strip.tsx";
import { onWaypoints } from "../filmstrip/waypoint-shares.ts";
import { ChartFigure } from "./ChartFigure.tsx";
import { changeFigure, useFigureLabels, useFigureSettings, type FigureSettings } from "./figure-settings.ts";
import type { FigureLabels } from "./FigureParts.tsx";
import { FigureSizeFields } from "./FigureSizeFields.tsx";
import { useLongExport } from "./LongExport.tsx";
import { PictureFigure } from "./PictureFigure.tsx";
import "./figure.css";
import { dotsOf, MOST_TIMES, sheetSizeOf } from "./print-size.ts";

const LABELS = { title: "Title", across: "Horizontal axis", up: "Vertical axis" };
const NAMES = { nameA: "Name of A", nameB: "Name of B" };

function firstTimes({ kind }: FigureSubject): string {
  const shares = useDocument.getState().pinned ? [0.25, 0.5, 0.75, 1] : NINE_TIMES;
  const times =
    kind === "filmstrip" ? scaled(onWaypoints(shares, currentProblem()), clockEnd()) : [useClock.getState().time];
  const { rounded, format } = timeScaleOf(currentProblem());
  return times.map((time) => format(clamp(rounded(time), 0, clockEnd()))).join(", ");
}

export default function FigureDialog(): ReactNode {
  const { subject } = useFigureRequest();
  const settings = useFigureSettings();
  const preview = useRef<HTMLDivElement>(null);
  const [labels, setLabel] = useFigureLabels(subject);
  const comparing = useComparing();
  const [timesText, setTimesText] = useState(() => firstTimes(subject));
  const [status, setStatus] = useState<{ progress: number; error?: string; warning?: string }>({ progress: 1 });
  const { busy, complaint, start } = useLongExport();
  const scale = useTimeScale();
  const times = useMemo(() => {
    const given = scale.parseList(timesText) ?? [];
    return given.length <= MOST_TIMES && given.every((time) => time >= 0 && time <= clockEnd()) ? given : [];
  }, [timesText, scale]);
  // Pause the clock, because playback would slow down the drawing of the figure.
  useEffect(pause, []);

  const size = sheetSizeOf(settings);
  const { legend, theme, whole } = settings;
  const fault =
    subject.kind !== "chart" && times.length === 0
      ? `Write 1 to ${MOST_TIMES} times from ${scale.format(0)} to ${scale.format(clockEnd())}, separated by commas.`
      : status.error;
  const save = (format: "svg" | "png"): void =>
    start(async (signal) => {
      const svg = preview.current?.querySelector("svg");

      const name = fileName(
        `.${format}`,
        `${pageName()} ${subject.kind === "chart" ? subject.chart.title : subject.kind}`,
      );
      const [width, height] = [settings.width, settings.height].map((length) => `${length}${settings.unit}`);
      const file =
        svg && (await (format === "svg" ? standaloneSvg(svg, width, height) : printableOf(svg, size, settings)));
      signal.throwIfAborted();
      if (file) download(name, file, "image/svg+xml");
      return undefined;
    });

  return (
    <Dialog title="Figure" className="figure-dialog">
      <div ref={preview} className="figure-preview" data-theme={theme}>
        {subject.kind === "chart" ? (
          <ChartFigure chart={subject.chart} {...{ size, labels, legend }} />
        ) : (
          times.length > 0 && <PictureFigure {...{ times, size, labels, legend, theme, whole }} onStatus={setStatus} />
        )}
      </div>
      <div className="figure-options">
        <FigureSizeFields />
        {(Object.entries({ ...LABELS, ...(comparing && NAMES) }) as [keyof FigureLabels, string][]).map(
          ([key, label]) => (
            <TextField key={key} label={label} value={labels[key]} onChange={(text) => setLabel(key, text)} />
          ),
        )}
        {subject.kind !== "chart" && <TextField label="Times" value={timesText} onChange={setTimesText} />}
        {subject.kind !== "chart" && (
          <Segmented
            label="Extent"
            options={{ whole: "Whole scene", stage: "As on the stage" }}
            value={whole ? "whole" : "stage"}
            onChange={(extent) => changeFigure({ whole: extent === "whole" })}
          />
        )}
        <div className="section-head">
          <Checkbox label="Legend" checked={legend} onChange={(shown) => changeFigure({ legend: shown })} />
          <Segmented<Theme>
            label="Background"
            options={{ light: "White", dark: "Dark" }}
            value={theme}
            onChange={(value) => changeFigure({ theme: value })}
          />
        </div>
        <ErrorMessage>{fault ?? complaint ?? status.warning}</ErrorMessage>
        <div className="actions">
          {(["svg", "png"] as const).map((format) => (
            <ConfirmButton
              key={format}
              disabled={busy || status.progress < 1 || fault !== undefined}
              onClick={() => save(format)}
            >
              Save {format.toUpperCase()}
            </ConfirmButton>
          ))}
          {status.progress < 1 && !fault && (
            <progress aria-label="Drawing the figure" value={status.progress || undefined} />
          )}
        </div>
        <p className="note">
          The PNG has {dotsOf(size).map(count).join(" × ")} pixels. In the SVG, lines and text stay sharp and editable.
          Labels are plain text: paste symbols such as x₁ or β.
          {subject.kind !== "chart" && " The figure shows the same layers as the stage."}
        </p>
      </div>
    </Dialog>
  );
}

function TextField({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange: (text: string) => void;
}): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      <input className="number" value={value} onChange={({ target }) => onChange(target.value)} />
    </label>
  );
}

async function pngOf(svg: SVGSVGElement, size: Size): Promise<Blob> {
  const [width, height] = dotsOf(size);
  const image = await svgImage(svg, { width, height });
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext("2d");
  if (!context)
    throw new Error("The browser does not have enough memory for so large a picture. Choose a smaller size.");
  context.drawImage(image, 0, 0, width, height);
  return canvas.convertToBlob();
}

async function printableOf(svg: SVGSVGElement, size: Size, { unit, resolution }: FigureSettings): Promise<Blob> {
  const png = await pngOf(svg, size);
  if (unit === "px") return png;
  return new Blob([withResolution(new Uint8Array(await png.arrayBuffer()), resolution)], { type: png.type });
}
