import { useRef, type ComponentProps } from "react";
import type { EditSession } from "./use-number-drafts.ts";

/** The handlers of a range input, which make one slide one step of the history. Escape takes a slide back. */
export function useSliding(session: EditSession<number>): ComponentProps<"input"> {
  const held = useRef<"pointer" | "key" | "abandoned" | null>(null);
  const slidTo = useRef<number>(null);
  const release = (finish: () => void): void => {
    held.current = null;
    finish();
  };
  return {
    onChange({ target }) {
      // A mouse's release repeats its last value. Set again, a turned matrix would round differently and make a second step.
      const isRepeat = !held.current && target.valueAsNumber === slidTo.current;
      slidTo.current = held.current === "pointer" ? target.valueAsNumber : null;
      if (isRepeat) return;
      if (held.current !== "abandoned") session.show(target.valueAsNumber);
      // A finger's last change comes after its release, and a screen reader's with no press at all.
      if (!held.current) session.keep();
    },
    onPointerDown() {
      held.current = "pointer";
      slidTo.current = null;
    },
    onPointerUp: () => release(session.keep),
    onPointerCancel: () => release(session.revert),
    onKeyDown(event) {
      held.current ??= "key";
      if (event.key !== "Escape" || held.current !== "pointer") return;
      // Otherwise the same key would also clear the selection, and take this slider away.
      event.preventDefault();
      held.current = "abandoned";
      session.revert();
    },
    onKeyUp: () => held.current === "key" && release(session.keep),
    onBlur: () => release(session.keep),
  };
}
