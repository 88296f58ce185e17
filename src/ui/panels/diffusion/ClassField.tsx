import { useId, useState, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { classesOf } from "../../../math/model.ts";
import { setClass } from "../../../problem/diffusion.ts";
import { Row } from "../../foundation/controls/Row.tsx";
import { edit, useProblem } from "../../foundation/state/document.ts";
import { DIFFUSION } from "../../foundation/text/diffusion-glossary.ts";

/**
 * The field for one ending's class. The name is applied on Enter or blur, so that guidance never uses a half-typed
 * name.
 */
export function ClassField({ index }: { readonly index: number }): ReactNode {
  const name = useProblem(({ target }) => target.components[index].class ?? "");
  const classes = useProblem(useShallow(classesOf));
  const [typed, setTyped] = useState<string>();
  const list = useId();
  const keep = (): void => {
    if (typed !== undefined) edit(setClass(index, typed.trim()));
    setTyped(undefined);
  };
  return (
    <Row term={DIFFUSION.class}>
      <label className="field">
        <input
          aria-label="Class"
          placeholder="none"
          list={list}
          value={typed ?? name}
          onChange={({ target }) => setTyped(target.value)}
          onKeyDown={({ key }) => (key === "Enter" ? keep() : key === "Escape" && setTyped(undefined))}
          onBlur={keep}
        />
      </label>
      <datalist id={list}>
        {classes.map((each) => (
          <option key={each} value={each} />
        ))}
      </datalist>
    </Row>
  );
}
