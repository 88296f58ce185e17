import type { ReactNode } from "react";
import { NOTATION } from "../../../teaching/course/notation.ts";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { LazyFormula } from "../../foundation/controls/LazyFormula.tsx";
import { TableHead } from "../../foundation/controls/TableHead.tsx";
import "./course.css";

export default function NotationDialog(): ReactNode {
  return (
    <Dialog title="Notation" className="notation">
      <p className="muted">
        Courses on diffusion models use β and σ for other things than this lab does, and count time the other way.
      </p>
      <table tabIndex={0}>
        <TableHead columns={["Meaning", "Here", "In diffusion courses"]} />
        <tbody>
          {NOTATION.map(({ meaning, ours, theirs, note }) => (
            <tr key={meaning}>
              <th scope="row">
                {meaning}
                {note && <div className="note">{note}</div>}
              </th>
              {[ours, theirs].map((tex, n) => (
                <td key={n}>{tex ? <LazyFormula tex={tex} inline /> : "none"}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Dialog>
  );
}
