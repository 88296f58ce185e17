import katex from "katex";
import { useLayoutEffect, useRef, type ReactNode } from "react";
import "katex/dist/katex.min.css";

/** Typeset TeX. Without KaTeX's `trust` option it cannot make links or HTML, so a formula from a file is safe. */
export default function Formula({ tex }: { readonly tex: string }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (holder.current) katex.render(tex, holder.current, { displayMode: true, throwOnError: false, maxSize: 10 });
  }, [tex]);
  return <div ref={holder} className="formula" />;
}
