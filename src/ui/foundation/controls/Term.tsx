import { Info } from "lucide-react";
import { memo, useEffect, useState, type ReactNode } from "react";
import { GLOSSARY, type Entry, type TermName } from "../text/glossary.ts";
import { Floating, type FloatingParts } from "./Floating.tsx";
import { LazyFormula } from "./LazyFormula.tsx";

/**
 * A quantity's label, with an ⓘ button that explains it. Pass a glossary entry, or the name of one.
 */
export const Term = memo(function Term(props: { readonly name: TermName } | { readonly entry: Entry }): ReactNode {
  const { label, meaning, tex }: Entry = "entry" in props ? props.entry : GLOSSARY[props.name];
  const trigger = (
    <button type="button" className="about" aria-label={`About ${label}`}>
      <Info aria-hidden />
    </button>
  );
  return (
    <span className="term">
      <span title={meaning}>{label}</span>
      <Floating trigger={trigger} popup="dialog">
        {({ Popover }) => <Explanation {...{ Popover, trigger, label, meaning, tex }} />}
      </Floating>
    </span>
  );
});

function Explanation({
  Popover,
  trigger,
  label,
  meaning,
  tex,
}: Entry & Pick<FloatingParts, "Popover"> & { readonly trigger: ReactNode }): ReactNode {
  const [open, setOpen] = useState(true);
  useEffect(() => {
    if (!open) return;
    // The stage's gesture handlers stop the popover from noticing a tap outside it, so close the popover here.
    const close = ({ target }: Event): void =>
      void (target instanceof Element && target.closest(".stage") && setOpen(false));
    addEventListener("pointerdown", close, true);
    return () => removeEventListener("pointerdown", close, true);
  }, [open]);
  return (
    <Popover.Root open={open} onOpenChange={setOpen}>
      <Popover.Trigger asChild>{trigger}</Popover.Trigger>
      <Popover.Portal>
        <Popover.Content className="floating explanation" aria-label={label} sideOffset={4} collisionPadding={8}>
          <p>{meaning}</p>
          {tex && <LazyFormula tex={tex} />}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
