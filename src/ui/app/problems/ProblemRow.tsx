import { FileWarning } from "lucide-react";
import { memo, useState, type ReactNode } from "react";
import { quoted } from "../../../problem/input-error.ts";
import { pin } from "../../foundation/state/document.ts";
import { reportingFailure } from "../../foundation/state/notices.ts";
import { closeDialog } from "../../foundation/state/shell.ts";
import { fitStage } from "../../foundation/state/view.ts";
import { openEntry } from "../../services/navigation/open.ts";
import { loadContents, loadDocument } from "../../services/storage/library.ts";
import { duplicateEntry, renameEntry } from "../../services/storage/manage.ts";
import { downloadUnreadable } from "../../services/storage/migration.ts";
import { THUMBNAIL_SIZE, type Thumbnail } from "../../services/storage/thumbnail.ts";
import { nameOf, type Entry, type Unreadable } from "../../services/storage/version.ts";
import { deleteEntry } from "./deletion.ts";
import { RowAction } from "./RowAction.tsx";

interface ProblemRowProps {
  readonly entry: Entry;
  readonly colours: readonly string[];
  readonly isOpen: boolean;
  /** Whether the browser has refused to store this problem. */
  readonly unsaved: boolean;
  /** A label such as "Version 2", if other saved problems have the same name. */
  readonly version?: string;
  /** Whether this problem can be pinned as protocol A, for comparison with the open problem. */
  readonly comparable: boolean;
}

const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export const ProblemRow = memo(function ProblemRow({
  entry,
  colours,
  isOpen,
  unsaved,
  version,
  comparable,
}: ProblemRowProps): ReactNode {
  const [renaming, setRenaming] = useState(false);
  const name = nameOf(entry);
  const readable = entry.thumbnail !== undefined;
  const attempt = (verb: string, task: () => Promise<void>): void =>
    void reportingFailure("problems", `${quoted(name)} was not ${verb}.`, task);
  const choose = async (): Promise<void> => {
    if (!readable)
      return attempt("downloaded", async () => downloadUnreadable((await loadContents(entry)) as Unreadable));
    if (isOpen || (await openEntry(entry))) closeDialog();
  };
  const compare = async (): Promise<void> => {
    pin((await loadDocument(entry)).history.present.problem);
    fitStage();
    closeDialog();
  };
  const finishRenaming = (text: string): void => {
    setRenaming(false);
    if (text !== entry.name) attempt("renamed", () => renameEntry(entry, text));
  };

  return (
    <li className="problem-row" aria-current={isOpen || undefined}>
      {renaming ? (
        <div className="problem-summary">
          <ThumbnailPicture thumbnail={entry.thumbnail} colours={colours} />
          <NameField name={entry.name} onDone={finishRenaming} />
        </div>
      ) : (
        <button className="problem-summary" onClick={() => void choose()}>
          <ThumbnailPicture thumbnail={entry.thumbnail} colours={colours} />
          <span>
            <strong title={name}>{name}</strong> {entry.lesson && <small>{entry.lesson} </small>}
            <small>
              {isOpen && <b>Showing · </b>}
              {unsaved && <b className="unsaved">Not saved · </b>}
              {version && <b>{version} · </b>}
              {readable ? `${entry.dimension}-D` : "Click to download it"} ·{" "}
              <time dateTime={new Date(entry.modified).toISOString()}>{DATE.format(entry.modified)}</time>
            </small>
          </span>
        </button>
      )}
      <div className="problem-actions" role="group" aria-label={name}>
        {comparable && <RowAction name="compare" onClick={() => attempt("pinned", compare)} />}
        {readable && <RowAction name="rename" onClick={() => setRenaming(true)} />}
        {readable && <RowAction name="duplicate" onClick={() => attempt("duplicated", () => duplicateEntry(entry))} />}
        <RowAction name="delete" onClick={() => attempt("deleted", () => deleteEntry(entry))} />
      </div>
    </li>
  );
});

function NameField({ name, onDone }: { readonly name: string; readonly onDone: (name: string) => void }): ReactNode {
  return (
    <label className="field">
      <input
        autoFocus
        aria-label="New name"
        defaultValue={name}
        onFocus={({ target }) => target.select()}
        onBlur={({ target }) => onDone(target.value)}
        onKeyDown={(event) => {
          if (event.key !== "Enter" && event.key !== "Escape") return;
          // Escape would otherwise close the whole dialog.
          event.preventDefault();
          if (event.key === "Escape") event.currentTarget.value = name;
          // Move the focus to the row's Rename button. That ends the renaming through `onBlur`, and keeps the focus in
          // the row.
          event.currentTarget.closest("li")?.querySelector<HTMLElement>('[aria-label="Rename"]')?.focus();
        }}
      />
    </label>
  );
}

interface ThumbnailProps {
  readonly thumbnail?: Thumbnail;
  /** The colour of each ending. */
  readonly colours: readonly string[];
}

function ThumbnailPicture({ thumbnail, colours }: ThumbnailProps): ReactNode {
  const { width, height } = THUMBNAIL_SIZE;
  return (
    <svg className="thumbnail" viewBox={`0 0 ${width} ${height}`} aria-hidden>
      {thumbnail ? (
        <>
          {thumbnail.endings.map((outline, k) => (
            <path key={k} className="thumbnail-ending" d={outline} color={colours[k]} />
          ))}
          <path className="thumbnail-guides" d={thumbnail.guides} />
          <path className="thumbnail-starts" d={thumbnail.starts} />
        </>
      ) : (
        <FileWarning x={(width - 20) / 2} y={(height - 20) / 2} size={20} />
      )}
    </svg>
  );
}
