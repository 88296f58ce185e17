import type { ReactNode } from "react";

/** A failure or a warning within a dialog. Without text it is not there. */
export function Complaint({ children }: { readonly children?: ReactNode }): ReactNode {
  if (!children) return null;
  return (
    <p className="complaint" role="alert">
      {children}
    </p>
  );
}
