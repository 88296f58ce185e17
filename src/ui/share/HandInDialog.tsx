import { useMemo, useState, type ReactNode } from "react";
import { Dialog } from "../controls/Dialog.tsx";
import { fileName, saveShared } from "../files/download.ts";
import { captureShared } from "../navigation/links.ts";
import { useLesson } from "../state/lesson.ts";
import { LinkBox } from "./LinkBox.tsx";

export default function HandInDialog(): ReactNode {
  const [student, setStudent] = useState("");
  const [captured] = useState(captureShared);
  const open = useLesson();
  const shared = useMemo(() => ({ ...captured, student }), [captured, student]);
  const saveFile = (): void => saveShared(fileName(".solution.json", `${open?.lesson.title} ${student}`), shared);
  return (
    <Dialog title="Hand in">
      <p className="muted">
        Send this link to your teacher. It shows your solution, and checks it against the goal again.
      </p>
      <label className="stacked">
        Your name
        <input value={student} maxLength={200} onChange={({ target }) => setStudent(target.value)} />
      </label>
      <LinkBox shared={shared} saveFile={saveFile} />
    </Dialog>
  );
}
