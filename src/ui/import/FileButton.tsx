import { useRef, type ComponentProps, type ReactNode } from "react";
import { Button } from "../controls/Button.tsx";
import { openFile } from "./import-file.ts";

/** Lets the user choose a file, and opens it. */
export function FileButton(props: ComponentProps<typeof Button>): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...props} onClick={() => picker.current?.click()} />
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) void openFile(target.files[0]);
          // Otherwise choosing the same file again would raise no event.
          target.value = "";
        }}
      />
    </>
  );
}
