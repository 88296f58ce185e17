import type { ReactNode } from "react";
import { openFile } from "./import-file.ts";

const ID = "file-picker";

/** Lets the user choose a file, and opens it. */
export const chooseFile = (): void => document.getElementById(ID)?.click();

/** The page's one file input. Some browsers report no choice from one that is not in the page. */
export function FilePicker(): ReactNode {
  return (
    <input
      id={ID}
      type="file"
      hidden
      onChange={({ target }) => {
        if (target.files?.[0]) void openFile(target.files[0]);
        // Otherwise choosing the same file again would raise no event.
        target.value = "";
      }}
    />
  );
}
