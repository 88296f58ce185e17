import { useEffect, useState } from "react";
import { notify } from "../state/notices.ts";
import { openFile } from "./import-file.ts";

const ONE_AT_A_TIME =
  "Drop one file at a time. For a time course, put all the snapshots in one table with a column of times.";

/** Opens a file that is dropped anywhere on the page. Returns whether one is hovering. */
export function useFileDrop(): boolean {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    const listen = (type: "dragover" | "dragleave" | "drop", act: (event: DragEvent) => void): void => {
      const handle = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        act(event);
      };
      addEventListener(type, handle, controller);
    };
    listen("dragover", () => setHovering(true));
    listen("dragleave", (event) => event.relatedTarget ?? setHovering(false));
    listen("drop", ({ dataTransfer }) => {
      setHovering(false);
      const [first, ...others] = dataTransfer?.files ?? [];
      if (first) void openFile(first);
      if (others.length > 0)
        notify({ topic: "drop", kind: "info", title: `Only ${first.name} was opened.`, lines: [ONE_AT_A_TIME] });
    });
    return () => controller.abort();
  }, []);
  return hovering;
}
