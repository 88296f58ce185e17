import { useState, type ReactNode } from "react";
import { Dialog } from "../controls/Dialog.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { fileName } from "../files/download.ts";
import { captureShared } from "./address.ts";
import { LinkBox } from "./LinkBox.tsx";
import { saveShared } from "./shared-file.ts";
import { TaskForm } from "./TaskForm.tsx";
import { VideoExport } from "./VideoExport.tsx";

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
