import { proxy } from "comlink";
import { useState, type ReactNode } from "react";
import { LIMITS } from "../../../problem/limits.ts";
import { DEFAULT_TABLE_STEPS } from "../../../problem/problem.ts";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { CountField } from "../../foundation/controls/NumberField.tsx";
import { currentProblem, useProblem } from "../../foundation/state/document.ts";
import { download, fileName } from "../../services/files/download.ts";
import { askOwnFileWorker } from "../../services/files/file-worker.ts";
import { ExportButton } from "./LongExport.tsx";
import "./python.css";

const EXAMPLE = `import numpy as np
from bridge_model import Bridge

bridge = Bridge.load("bridge.npz")
rng = np.random.default_rng(0)
n = rng.integers(1, len(bridge.times), size=256)
x = bridge.sample(n, rng)
u = bridge.control(n, x)
np.savez("mine.npz", t=bridge.times[n], x=x, control=u)`;

const BACK_TO_UNITS = `
# In your data's own units:
points = bridge.centre + bridge.deviation * x
times = bridge.time_origin + bridge.times[n]`;

export default function PythonDialog(): ReactNode {
  const hasUnits = useProblem((problem) => problem.dataUnits) !== undefined;
  const [steps, setSteps] = useState(DEFAULT_TABLE_STEPS);

  const [saved, setSaved] = useState<string>();

  const save = async (signal: AbortSignal, onProgress: (share: number) => void): Promise<undefined> => {
    const name = fileName("-python.zip");

    setSaved(undefined);
    const file = await askOwnFileWorker(
      (files) => files.writePython(currentProblem(), steps, proxy(onProgress)),
      signal,
    );
    download(name, file);
    setSaved(name);
  };

  return (
    <Dialog title="For Python" className="python">
      <p className="muted">
        This saves a zip file with a table of coefficients and a short Python module. Together they give the exact
        control, score, velocity, look-up, density and samples, for NumPy arrays or PyTorch tensors. Unpack it beside
        your script:
      </p>
      <pre tabIndex={0}>{hasUnits ? `${EXAMPLE}\n${BACK_TO_UNITS}` : EXAMPLE}</pre>
      <p className="muted">
        Put your own model&apos;s control in place of u, and drop mine.npz on the lab to grade it.
      </p>
      <div className="setting">
        Time steps in the table
        <CountField label="Time steps in the table" value={steps} max={LIMITS.offlineSteps} onChange={setSteps} />
      </div>
      <ExportButton label="Download" doing="Writing the table" task={save} />
      <p className="note" role="status">
        {saved && `Saved ${saved}.`}
      </p>
    </Dialog>
  );
}
