import { proxy } from "comlink";
import { useState, type ReactNode } from "react";
import { LIMITS } from "../../../problem/limits.ts";
import { quarterTimes } from "../../../problem/problem.ts";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { CountField } from "../../foundation/controls/NumberField.tsx";
import { currentHorizon, currentProblem, useTimeScale } from "../../foundation/state/document.ts";
import { useSimulation } from "../../foundation/state/run.ts";
import { download, fileName } from "../../services/files/download.ts";
import { askOwnFileWorker } from "../../services/files/file-worker.ts";
import type { DataFormat } from "../../services/files/file.worker.ts";
import { ExportButton } from "./LongExport.tsx";

const FORMATS = { csv: "Paths, CSV", npz: "Paths, .npz", reference: "Reference set" };
const SUFFIXES = { csv: "-paths.csv", npz: "-paths.npz", reference: "-reference.npz" };

export default function DataDialog(): ReactNode {
  const simulation = useSimulation();
  const [format, setFormat] = useState<DataFormat>("csv");
  const [particles, setParticles] = useState(1024);
  const scale = useTimeScale();
  const [text, setText] = useState(() =>
    quarterTimes(currentHorizon())
      .map(currentProblem().dataUnits?.time ? scale.format : String)
      .join(", "),
  );

  const save = async (signal: AbortSignal, onProgress: (share: number) => void): Promise<string> => {
    const times = scale.parseList(text);
    if (!times)
      throw new Error(
        `Separate the times with commas, as in ${scale.format(currentHorizon() / 2)}, ${scale.format(currentHorizon())}.`,
      );

    const { file, warnings } = await askOwnFileWorker(
      (files) => files.writeData(currentProblem(), format, { ...simulation, particles }, times, proxy(onProgress)),
      signal,
    );
    download(fileName(SUFFIXES[format]), file);
    const start =
      currentProblem().dataUnits?.time && scale.format(0) !== "0" && `The file's t counts from ${scale.textOf(0)}.`;
    return [...warnings, start].filter(Boolean).join(" ");
  };

  return (
    <Dialog title="Save data">
      <Segmented<DataFormat> label="Kind of data" options={FORMATS} value={format} onChange={setFormat} />
      <p className="muted">
        {format === "reference"
          ? "An .npz of points from the exact marginal, with the control, score, log-density, responsibilities and look-up at each."
          : "The paths of the stage's particles, computed in float64 with the integrator, steps and seed set in the Accuracy tab."}
      </p>
      <div className="setting">
        Times
        <label className="field">
          <input className="number" aria-label="Times" value={text} onChange={({ target }) => setText(target.value)} />
        </label>
        Points per time
        <CountField label="Points per time" value={particles} max={LIMITS.particles} onChange={setParticles} />
      </div>
      <ExportButton label="Download" doing="Data written" task={save} />
    </Dialog>
  );
}
