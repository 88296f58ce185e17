import { useState, type ReactNode } from "react";
import { Segmented } from "../controls/Choices.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { VideoExport } from "../export/VideoExport.tsx";
import { fileName, saveShared } from "../files/download.ts";
import { captureShared } from "../navigation/links.ts";
import { LinkBox } from "./LinkBox.tsx";
import { TaskForm } from "./TaskForm.tsx";

const WAYS = { link: "Link", embed: "Embed", task: "Set a task", video: "Video" };

export default function ShareDialog(): ReactNode {
  const [way, setWay] = useState<keyof typeof WAYS>("link");
  const [shared] = useState(captureShared);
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
