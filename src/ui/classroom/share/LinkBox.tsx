import { Copy } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { encode } from "uqr";
import { messageOf } from "../../../problem/input-error.ts";
import type { Shared } from "../../../teaching/lesson.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { ErrorMessage } from "../../foundation/controls/ErrorMessage.tsx";
import { count } from "../../foundation/text/format.ts";
import { linkTo } from "../../services/navigation/links.ts";
import { HOSTING } from "../../services/navigation/manual.ts";
import "./share.css";

/**
 * Many chat and mail programs truncate links at about this length. A longer link would also give a QR code that is too
 * dense to scan across a room.
 */
const SAFE_LENGTH = 2000;

interface LinkBoxProps {
  /** Memoise this object, because the link is encoded again whenever the object changes. */
  readonly shared: Shared;
  readonly embed?: boolean;
  readonly saveFile: () => void;
}

export function LinkBox({ shared, embed, saveFile }: LinkBoxProps): ReactNode {
  const field = useRef<HTMLInputElement>(null);
  const [made, setMade] = useState<{ of?: Shared; embed?: boolean; link?: string; error?: string }>({});
  const [copied, setCopied] = useState<string>();
  useEffect(() => {
    linkTo(shared, embed ? "?embed" : "").then(
      (link) => setMade({ of: shared, embed, link }),
      (error: unknown) => setMade({ of: shared, embed, error: messageOf(error) }),
    );
  }, [shared, embed]);
  const { link = "", error } = made;
  const busy = made.of !== shared || made.embed !== embed;
  const text =
    made.embed && link
      ? `<iframe src="${link}" title="Bridge Lab" width="800" height="560" style="border:0"></iframe>`
      : link;

  const copy = async (): Promise<void> => {
    field.current?.select();
    // `navigator.clipboard` is undefined on a page served over plain HTTP.
    const done = await (navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    ) ?? document.execCommand("copy"));
    setCopied(done ? text : undefined);
  };
  const long = !embed && link.length > SAFE_LENGTH;
  return (
    <div className="link-box" aria-busy={busy}>
      <div className="actions">
        <label className="field">
          <input
            ref={field}
            aria-label={embed ? "Embed code" : "Link"}
            readOnly
            value={text}
            onFocus={({ target }) => target.select()}
          />
        </label>
        <Button primary icon={Copy} disabled={busy || !link} onClick={() => void copy()}>
          {copied === text ? "Copied" : "Copy"}
        </Button>
        <Button onClick={saveFile}>Save as a file</Button>
      </div>
      <ErrorMessage>
        {error ??
          (long &&
            `At ${count(link.length)} characters, this link is too long for many chat and mail programs. Send the file instead.`)}
      </ErrorMessage>
      {link && !long && !embed && <QrCode text={link} />}
      {link && !embed && (
        <a href={link} target="_blank" rel="noreferrer">
          Preview the link in a new tab
        </a>
      )}
      {/^(localhost|127\.|\[::1)/.test(location.hostname) && (
        <p className="note">
          This address works only on this computer. For a class, open the lab at the address that{" "}
          <code>npx bridge-lab open --host</code> prints, and make the link there. For homework, make the link on a{" "}
          <a href={HOSTING} target="_blank" rel="noreferrer">
            hosted copy
          </a>
          .
        </p>
      )}
    </div>
  );
}

/** The link as a QR code. Pressing it fills the screen, so that it can be scanned from the back of a room. */
function QrCode({ text }: { readonly text: string }): ReactNode {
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
