import { useRef, type ComponentProps } from "react";
import type { Typing } from "./use-number-drafts.ts";

/** The handlers of a range input, which make one slide one step of the history. */
export function useSliding(typing: Typing<number>): ComponentProps<"input"> {
  const held = useRef(false);
  const hold = (): void => void (held.current = true);
  const release = (finish: () => void): void => {
    held.current = false;
    finish();
  };
  return {
    onChange({ target }) {
      typing.show(target.valueAsNumber);
      // A finger's last change comes after its release, and a screen reader's with no press at all.
      if (!held.current) typing.keep();
    },
    onPointerDown: hold,
    onKeyDown: hold,
    onPointerUp: () => release(typing.keep),
    onPointerCancel: () => release(typing.revert),
    onKeyUp: () => release(typing.keep),
    onBlur: () => release(typing.keep),
  };
}
