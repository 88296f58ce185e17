import { Suspense, type ReactNode } from "react";
import { Guard } from "../controls/Guard.tsx";

const LOADING = (
  <p className="placeholder" aria-busy>
    Loading…
  </p>
);

/** A large part of the page, which loads and fails by itself. */
export function Region({ name, children }: { readonly name: string; readonly children: ReactNode }): ReactNode {
  return (
    <Guard name={name}>
      <Suspense fallback={LOADING}>{children}</Suspense>
    </Guard>
  );
}
