import type { ReactNode } from "react";
import { NOTATION } from "../../../teaching/course/notation.ts";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { LazyFormula } from "../../foundation/controls/LazyFormula.tsx";
import { Table } from "../../foundation/controls/Table.tsx";
import "./course.css";

export default function NotationDialog(): ReactNode {
  const rows = NOTATION.map(({ meaning, ours, theirs, note }) => [
    [
      meaning,
      note && (
        <div key={note} className="note">
          {note}
        </div>
      ),
    ],
    ...[ours, theirs].map((tex) => (tex ? <LazyFormula tex={tex} inline /> : "none")),
  ]);
  return (
    <Dialog title="Notation" className="notation">
      <p className="muted">
        Courses on diffusion models give β and σ different meanings from this lab, and their time runs in the opposite
        direction.
      </p>
      <Table tabIndex={0} columns={["Meaning", "Here", "In diffusion courses"]} rows={rows} />
    </Dialog>
  );
}
