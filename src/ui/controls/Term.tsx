import { Info } from "lucide-react";
import { Popover } from "radix-ui";
import { memo, type ReactNode } from "react";
import { GLOSSARY, type Entry, type TermName } from "../text/glossary.ts";
import { LazyFormula } from "./LazyFormula.tsx";

/** A quantity's name, with its explanation a hover, a tap or a key away. */
export const Term = memo(function Term({ name }: { readonly name: TermName }): ReactNode {
  const { label, meaning, tex }: Entry = GLOSSARY[name];
  return (
    <span className="term">
      <span title={meaning}>{label}</span>
      <Popover.Root>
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
