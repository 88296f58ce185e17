import type { ReactNode } from "react";
import type { Vector } from "../../../math/linalg/vector.ts";
import { Button } from "./Button.tsx";
import { bringIntoView } from "./layout.ts";
import type { NumberDrafts } from "./use-number-drafts.ts";

/** An error or warning message inside a dialog. It renders nothing if it has no children. */
export function ErrorMessage({ children }: { readonly children?: ReactNode }): ReactNode {
  if (!children) return null;
  return (
    <p className="complaint" role="alert">
      {children}
    </p>
  );
}

interface ValidationMessageProps {
  readonly drafts: Pick<NumberDrafts, "fault" | "accept" | "discard">;
  readonly describe: (nearest: Vector) => string;
}

/** Explains why the text in a field was rejected, and offers the nearest valid value. */
export function ValidationMessage({ drafts: { fault, accept, discard }, describe }: ValidationMessageProps): ReactNode {
  if (!fault) return null;
  const { message, nearest } = fault;
  return (
    <div ref={bringIntoView} className="complaint" role="alert">
      <p>{message}</p>
      <div className="actions">
        {nearest && <Button onClick={() => accept(nearest)}>Use {describe(nearest)}</Button>}
        <Button onClick={discard}>Revert</Button>
      </div>
    </div>
  );
}
