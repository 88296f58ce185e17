import { useState, type ReactNode } from "react";
import { Button } from "../../foundation/controls/Button.tsx";
import { Complaint } from "../../foundation/controls/Complaint.tsx";
import { useLongExport } from "./use-long-export.ts";

export function VideoExport(): ReactNode {
  const { busy, complaint, start, cancel } = useLongExport();
  const [progress, setProgress] = useState(0);
  const render = async (signal: AbortSignal): Promise<undefined> => {
    setProgress(0);
    await (await import("./export-video.ts")).exportVideo(signal, setProgress);
  };
  return (
    <>
      <p className="muted">
        One playback of the stage, for slides. It is rendered frame by frame, so it is smooth however slow this machine
        is.
      </p>
      <Complaint>{complaint}</Complaint>
      {busy ? (
        <div className="actions">
          <progress aria-label="Frames rendered" value={progress} />
          <Button onClick={cancel}>Cancel</Button>
        </div>
      ) : (
        <Button primary onClick={() => start(render)}>
          Save a video
        </Button>
      )}
    </>
  );
}
