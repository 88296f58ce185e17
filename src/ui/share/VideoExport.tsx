import { useEffect, useRef, useState, type ReactNode } from "react";
import { isCancellation } from "../../gpu/worker-handle.ts";
import { messageOf } from "../../problem/input-error.ts";
import { Button } from "../controls/Button.tsx";

export function VideoExport(): ReactNode {
  const [state, setState] = useState<{ progress?: number; error?: string }>({});
  const running = useRef<AbortController>(null);
  useEffect(() => () => running.current?.abort(), []);
  const render = async (): Promise<void> => {
    running.current = new AbortController();
    const { signal } = running.current;
    setState({ progress: 0 });
    try {
      await (await import("../files/export-video.ts")).exportVideo(signal, (progress) => setState({ progress }));
      setState({});
    } catch (error) {
      setState(isCancellation(error) ? {} : { error: messageOf(error) });
    }
  };
  return (
    <>
      <p className="muted">
        One playback of the stage, for slides. It is rendered frame by frame, so it is smooth however slow this machine
        is.
      </p>
      {state.error && (
        <p className="complaint" role="alert">
          {state.error}
        </p>
      )}
      {state.progress === undefined ? (
        <Button primary onClick={() => void render()}>
          Save a video
        </Button>
      ) : (
        <div className="actions">
          <progress aria-label="Frames rendered" value={state.progress} />
          <Button onClick={() => running.current?.abort()}>Cancel</Button>
        </div>
      )}
    </>
  );
}
