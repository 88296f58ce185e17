import { useState, type ReactNode } from "react";
import { encode } from "uqr";

/** A press makes it fill the screen, for the back of a room. */
export function QrCode({ text }: { readonly text: string }): ReactNode {
  const [large, setLarge] = useState(false);
  const { size, data } = encode(text, { ecc: "L", border: 4 });
  const modules = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <button
      className="qr-code"
      title={large ? "Shrink" : "Enlarge"}
      aria-pressed={large}
      onClick={() => setLarge(!large)}
    >
      <svg viewBox={`0 0 ${size} ${size}`} role="img" aria-label="The link as a QR code" shapeRendering="crispEdges">
        <path d={modules.join("")} />
      </svg>
    </button>
  );
}
