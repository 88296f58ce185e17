import { useEffect, useState } from "react";
import { openFiles } from "./import-file.ts";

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
