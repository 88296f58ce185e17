import { Info } from "lucide-react";
import { Popover } from "radix-ui";
import { memo, useEffect, useState, type ReactNode } from "react";
import { GLOSSARY, type Entry, type TermName } from "../text/glossary.ts";
import { LazyFormula } from "./LazyFormula.tsx";

/** A quantity's name, with a button that explains it. It is named from the glossary, or given as an entry. */
export const Term = memo(function Term(props: { readonly name: TermName } | { readonly entry: Entry }): ReactNode {
  const { label, meaning, tex }: Entry = "entry" in props ? props.entry : GLOSSARY[props.name];
  const [open, setOpen] = useState(false);
  useEffect(() => {
    if (!open) return;
    // The stage's gestures keep a tap from reaching the popover, which would then stay open.
    const close = ({ target }: Event): void =>
      void (target instanceof Element && target.closest(".stage") && setOpen(false));
    addEventListener("pointerdown", close, true);
    return () => removeEventListener("pointerdown", close, true);
  }, [open]);
  return (
    <span className="term">
      <span title={meaning}>{label}</span>
      <Popover.Root open={open} onOpenChange={setOpen}>
        <Popover.Trigger className="about" aria-label={`About ${label}`}>
          <Info aria-hidden />
        </Popover.Trigger>
        <Popover.Portal>
          <Popover.Content className="floating explanation" aria-label={label} sideOffset={4} collisionPadding={8}>
            <p>{meaning}</p>
            {tex && <LazyFormula tex={tex} />}
          </Popover.Content>
        </Popover.Portal>
      </Popover.Root>
    </span>
  );
});
