import { useRef, type ComponentProps } from "react";
import type { Typing } from "./use-number-drafts.ts";

/** The handlers of a range input, which make one slide one step of the history. Escape takes a slide back. */
export function useSliding(typing: Typing<number>): ComponentProps<"input"> {
  const held = useRef<"pointer" | "key" | "abandoned" | null>(null);
  const release = (finish: () => void): void => {
    held.current = null;
    finish();
  };
  return {
    onChange({ target }) {
      if (held.current !== "abandoned") typing.show(target.valueAsNumber);
      // A finger's last change comes after its release, and a screen reader's with no press at all.
      if (!held.current) typing.keep();
    },
    onPointerDown: () => void (held.current = "pointer"),
    onPointerUp: () => release(typing.keep),
    onPointerCancel: () => release(typing.revert),
    onKeyDown({ key }) {
      held.current ??= "key";
      if (key !== "Escape" || held.current !== "pointer") return;
      held.current = "abandoned";
      typing.revert();
    },
    onKeyUp: () => held.current === "key" && release(typing.keep),
    onBlur: () => release(typing.keep),
  };
}
