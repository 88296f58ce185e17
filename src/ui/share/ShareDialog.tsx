import { useState, type ReactNode } from "react";
import { isTask } from "../../teaching/lesson.ts";
import { Segmented } from "../controls/Choices.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { VideoExport } from "../export/VideoExport.tsx";
import { fileName, saveShared } from "../files/download.ts";
import { captureShared } from "../navigation/links.ts";
import { useStep } from "../state/lesson.ts";
import { LinkBox } from "./LinkBox.tsx";
import { TaskForm } from "./TaskForm.tsx";

const WAYS = { link: "Link", embed: "Embed", task: "Set a task", video: "Video" };

export default function ShareDialog(): ReactNode {
  const [way, setWay] = useState<keyof typeof WAYS>("link");
  const [shared] = useState(captureShared);
  const step = useStep();
  return (
    <Dialog title="Share">
      <Segmented label="Way to share" options={WAYS} value={way} onChange={setWay} />
      {(way === "link" || way === "embed") && (
        <>
          <p className="muted">
            {way === "link"
              ? "The link holds the problem, the seed, the time and the view. No server sees it."
              : "Paste this into a course page."}
          </p>
          {step && isTask(step) && way === "link" && (
            <p className="caution">
              This link is no hand-in: it has neither a name nor a written answer. For those, press Hand in.
            </p>
          )}
          <LinkBox
            shared={shared}
            embed={way === "embed"}
            saveFile={() => saveShared(fileName(".state.json"), shared)}
          />
        </>
      )}
      {way === "task" && <TaskForm setup={shared.setup} />}
      {way === "video" && <VideoExport />}
    </Dialog>
  );
}
