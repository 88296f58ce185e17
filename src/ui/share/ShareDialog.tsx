import { useState, type ReactNode } from "react";
import { formatJson } from "../../problem/file/format-json.ts";
import type { Lesson } from "../../problem/teaching/lesson.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { download, fileName } from "../files/download.ts";
import { exportProblem } from "../files/problem-files.ts";
import { captureShared } from "./address.ts";
import { LinkBox } from "./LinkBox.tsx";
import { TaskForm } from "./TaskForm.tsx";
import { VideoExport } from "./VideoExport.tsx";

const WAYS = { link: "Link", embed: "Embed", task: "Set a task", video: "Video" };

const saveLesson = (lesson: Lesson): void =>
  download(fileName(".lesson.json", lesson.title), formatJson(lesson), "application/json");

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
          <LinkBox shared={shared} embed={way === "embed"} saveFile={() => void exportProblem()} />
        </>
      )}
      {way === "task" && <TaskForm setup={shared.setup} saveLesson={saveLesson} />}
      {way === "video" && <VideoExport />}
    </Dialog>
  );
}
