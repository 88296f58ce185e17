import type { ReactNode } from "react";
import { dimensionOf, isOneIndependentLeg } from "../../../math/model.ts";
import { atomCount } from "../../../problem/limits.ts";
import type { Backend } from "../../../render/backend.ts";
import { drawnSourceCount } from "../../../render/frame.ts";
import { startBackend, useBackend } from "../../foundation/state/backend.ts";
import { useProblem } from "../../foundation/state/document.ts";
import { cancelJob, resumeJob, useJobs } from "../../foundation/state/jobs.ts";
import { useSimulation, useStepsTaken } from "../../foundation/state/run.ts";
import { isEmbedded } from "../../foundation/state/shell.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { count } from "../../foundation/text/format.ts";
import { useAutosave } from "../../services/storage/autosave.ts";
import { listedIn, useLibrary } from "../../services/storage/library.ts";

const BACKENDS: Record<Backend["kind"], string> = {
  gpu: "WebGPU",
  "software-gpu": "WebGPU (software adapter)",
  cpu: "CPU",
};

export function StatusLine(): ReactNode {
  const { backend, reason, recoverable } = useBackend();
  const { particles, seed } = useSimulation();
  const steps = useStepsTaken();
  const { drawn, draft, method, showsDraws } = useStageStatus((status) => status.current);
  const atoms = useProblem((problem) => atomCount(problem.source));
  const shownAtoms = useProblem((problem) =>
    isOneIndependentLeg(problem)
      ? drawnSourceCount(atoms, problem.target.components.length, dimensionOf(problem))
      : atoms,
  );
  const fewer = drawn > 0 && drawn < particles;
  return (
    <footer className="status-line">
      <span role="status" title={reason}>
        <i className={`lamp ${backend?.kind}`} />
        {backend ? `Running on ${BACKENDS[backend.kind]}` : "Starting…"}
        {reason && <span className="detail">. {reason}</span>}
      </span>
      {recoverable && (
        <button className="link" onClick={() => void startBackend()}>
          Try the GPU again
        </button>
      )}
      <SaveStatus />
      <Jobs />
      <span className="settings">
        {shownAtoms < atoms && `Density and fields from ${count(shownAtoms)} of ${count(atoms)} starts · `}
        {showsDraws
          ? `${count(drawn)} draws in place of the particles`
          : fewer
            ? `${count(drawn)} of ${count(particles)} particles, ${draft ? "reduced to keep dragging smooth" : "the most for a problem this large"}`
            : `${count(particles)} particles`}
        <span className="detail">{`${method ? ` · ${method}` : ""} · ${count(steps)} ${steps === 1 ? "step" : "steps"} · seed ${seed}`}</span>
      </span>
    </footer>
  );
}

function Jobs(): ReactNode {
  return useJobs(({ jobs }) => jobs).map((job) => (
    <span key={job.id} className="job">
      {job.stopped ? (
        `${job.label}: stopped`
      ) : (
        <label>
          {job.label} <progress value={job.share} />
        </label>
      )}
      <button className="link" onClick={() => (job.stopped ? resumeJob : cancelJob)(job.id)}>
        {job.stopped ? "Resume" : "Stop"}
      </button>
    </span>
  ));
}

function SaveStatus(): ReactNode {
  const { key, listed } = useAutosave(({ entry }) => entry) ?? {};
  const failed = useLibrary(({ failure }) => failure !== null);
  const superseded = useLibrary((library) => !listedIn(library).some((entry) => entry.key === key)) && listed;
  if (isEmbedded)
    return (
      <a href={location.pathname + location.hash} target="_blank" rel="noreferrer">
        Open in Bridge Lab
      </a>
    );
  if (superseded) return <strong className="not-saved">Another tab has a newer version</strong>;
  return failed ? (
    <strong className="not-saved">Not being saved</strong>
  ) : (
    listed && <span className="detail">Saved under Problems</span>
  );
}
