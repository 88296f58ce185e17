import { useMemo, useState, type ReactNode } from "react";
import { formatJson } from "../../problem/file/format-json.ts";
import { SHARED_FORMAT } from "../../problem/teaching/lesson.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { download, fileName } from "../files/download.ts";
import { useVisit } from "../state/visit.ts";
import { captureShared } from "./address.ts";
import { LinkBox } from "./LinkBox.tsx";

export default function HandInDialog(): ReactNode {
  const [student, setStudent] = useState("");
  const [captured] = useState(captureShared);
  const open = useVisit((state) => state.open);
  const shared = useMemo(() => ({ ...captured, student }), [captured, student]);
  const saveFile = (): void =>
    download(
      fileName(".solution.json", `${open?.lesson.title} ${student}`),
      formatJson({ format: SHARED_FORMAT, ...shared }),
      "application/json",
    );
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
