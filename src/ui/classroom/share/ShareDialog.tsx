import { useMemo, useState, type ComponentProps, type ReactNode } from "react";
import { isTask } from "../../../teaching/lesson.ts";
import { Checkbox, Segmented } from "../../foundation/controls/Choices.tsx";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { useClock } from "../../foundation/state/clock.ts";
import { useDocument } from "../../foundation/state/document.ts";
import { currentLesson, useStep } from "../../foundation/state/lesson.ts";
import { fileName, saveShared } from "../../services/files/download.ts";
import { captureShared } from "../../services/navigation/links.ts";
import { ExportButton } from "../../views/export/LongExport.tsx";
import { LinkBox } from "./LinkBox.tsx";
import { draftFrom } from "./task-draft.ts";
import { TaskForm } from "./TaskForm.tsx";

const WAYS = { link: "Link", embed: "Embed", task: "Set a task", video: "Video" };

const saveVideo: ComponentProps<typeof ExportButton>["task"] = async (signal, onProgress) =>
  void (await (await import("../../views/export/export-video.ts")).exportVideo(signal, onProgress));

export default function ShareDialog(): ReactNode {
  const [way, setWay] = useState<keyof typeof WAYS>("link");
  const [captured] = useState(captureShared);
  const step = useStep();
  const task = step && isTask(step) ? step : undefined;
  const isBackwards = useClock(({ heading }) => heading < 0);
  const [afresh, setAfresh] = useState(false);
  const shared = useMemo(
    () =>
      task && afresh
        ? { ...captured, setup: task.setup, choice: undefined, student: undefined, answer: undefined }
        : captured,
    [captured, task, afresh],
  );
  return (
    <Dialog title="Share">
      <Segmented label="Way to share" options={WAYS} value={way} onChange={setWay} />
      {(way === "link" || way === "embed") && (
        <>
          <p className="muted">
            {way === "link"
              ? "The link holds the problem, the seed, the time and the view. No server sees it."
              : "Paste this code into the HTML of a course page."}
          </p>
          {task && (
            <>
              <Checkbox
                label="Leave out my attempt, to give this challenge to a class"
                checked={afresh}
                onChange={setAfresh}
              />
              {!afresh && (
                <p className="caution">
                  This link shows your attempt to whoever opens it. It does not count as a hand-in. To submit your work,
                  press Hand in.
                </p>
              )}
            </>
          )}
          <LinkBox
            shared={shared}
            embed={way === "embed"}
            saveFile={() => saveShared(fileName(".state.json"), shared)}
          />
        </>
      )}
      {way === "task" && task && (
        <p className="caution">
          This form makes a new task from the problem only, without the open challenge&rsquo;s text and goals. To share
          that challenge as it is, choose Link.{" "}
          <button
            className="link"
            onClick={() => draftFrom(currentLesson()?.lesson.title ?? "", task, useDocument.getState().id)}
          >
            Begin from its text and goals
          </button>
        </p>
      )}
      {way === "task" && <TaskForm setup={shared.setup} />}
      {way === "video" && (
        <>
          <p className="muted">
            The video shows one playback of the current stage{isBackwards && ", from the end to the start"}. It is
            rendered frame by frame, so it is smooth even on a slow machine.
          </p>
          <ExportButton label="Save a video" doing="Frames rendered" task={saveVideo} />
        </>
      )}
    </Dialog>
  );
}
