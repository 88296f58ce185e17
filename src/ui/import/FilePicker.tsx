import type { ReactNode } from "react";
import { useLesson } from "../state/lesson.ts";
import { openFiles } from "./import-file.ts";

const ID = "file-picker";

/** Lets the user choose a file, and opens it. */
export const chooseFile = (): void => document.getElementById(ID)?.click();

/** The page's one file input. Some browsers report no choice from one that is not in the page. */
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
