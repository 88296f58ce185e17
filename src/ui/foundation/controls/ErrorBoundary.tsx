import { Component, Suspense, type ReactNode } from "react";
import { messageOf } from "../../../problem/input-error.ts";
import { Button } from "./Button.tsx";

interface ErrorBoundaryProps {
  /** The subject of the message "… stopped working", such as "The timeline". */
  readonly name: string;
  readonly children: ReactNode;
}

/** Confines a crash to one panel. The problem is stored outside React, so no work is lost. */
export class ErrorBoundary extends Component<ErrorBoundaryProps, { failure: string | null }> {
  override state = { failure: null };

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === null) return this.props.children;
    return (
      <div className="crashed" role="alert">
        <p>
          {this.props.name} stopped working ({this.state.failure}). Your problem is safe.
        </p>
        <Button onClick={() => this.setState({ failure: null })}>Try again</Button>
      </div>
    );
  }
}

const LOADING = (
  <p className="placeholder" aria-busy>
    Loading…
  </p>
);

/** A lazily loaded part of the page, with its own error boundary. With `quiet`, it shows no text while it loads. */
export function LazyRegion({ name, quiet, children }: ErrorBoundaryProps & { readonly quiet?: boolean }): ReactNode {
  return (
    <ErrorBoundary name={name}>
      <Suspense fallback={quiet ? <div aria-busy /> : LOADING}>{children}</Suspense>
    </ErrorBoundary>
  );
}
