import katex from "katex";
import { useLayoutEffect, useRef, type ReactNode } from "react";
import "katex/dist/katex.min.css";

/** Typeset TeX. Without KaTeX's `trust` option it cannot make links or HTML, so a formula from a file is safe. */
export default function Formula({ tex, inline }: { readonly tex: string; readonly inline?: boolean }): ReactNode {
  const holder = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (holder.current) katex.render(tex, holder.current, { displayMode: !inline, throwOnError: false, maxSize: 10 });
  }, [tex, inline]);
  return <span ref={holder} className={inline ? "inline-formula" : "formula"} />;
}
