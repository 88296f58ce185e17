import { useEffect, useState, type ReactNode } from "react";
import { useLesson } from "../../foundation/state/lesson.ts";
import { openFiles } from "./import-file.ts";

const ID = "file-picker";

/** Lets the user choose a file, and opens it. */
export const chooseFile = (): void => document.getElementById(ID)?.click();

/** The page's only file input. It stays in the DOM, because some browsers fire no event for a detached input. */
export function FilePicker(): ReactNode {
  const mayMark = useLesson() !== null;
  return (
    <input
      id={ID}
      type="file"
      hidden
      multiple={mayMark}
      onChange={({ target }) => {
        void openFiles(target.files ?? []);
        // Otherwise choosing the same file again would raise no event.
        target.value = "";
      }}
    />
  );
}

/** Opens what is dropped anywhere on the page. Returns whether a file is being dragged over it. */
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
      void openFiles(dataTransfer?.files ?? []);
    });
    return () => controller.abort();
  }, []);
  return hovering;
}
