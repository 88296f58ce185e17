import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from "react";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { closeDialog } from "../../foundation/state/shell.ts";
import { currentCommands, searchCommands, type Command } from "./commands.ts";
import "./commands.css";

export default function CommandDialog(): ReactNode {
  const [commands] = useState(currentCommands);
  const [query, setQuery] = useState("");
  const [active, setActive] = useState(0);
  const field = useRef<HTMLInputElement>(null);
  const id = useId();
  const found = searchCommands(commands, query);
  useEffect(() => field.current?.focus(), []);
  useEffect(
    () => void document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" }),
    [id, active, query],
  );

  const run = (command?: Command): void => {
    if (!command) return;
    closeDialog();
    command.run();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setActive((active + step + found.length) % (found.length || 1));
    else if (event.key === "Enter") run(found[active]);
    else return;
    event.preventDefault();
  };
  return (
    <Dialog title="Commands" className="commands">
      <input
        ref={field}
        role="combobox"
        aria-label="Search commands"
        aria-expanded={found.length > 0}
        aria-controls={id}
        aria-activedescendant={found[active] && `${id}-${active}`}
        placeholder="Search, for instance: noise, trails, SVG"
        value={query}
        onChange={({ target }) => {
          setQuery(target.value);
          setActive(0);
        }}
        onKeyDown={onKeyDown}
      />
      <ul id={id} role="listbox" aria-label="Commands" hidden={found.length === 0}>
        {found.map((command, n) => (
          <li
            key={command.group + command.label}
            id={`${id}-${n}`}
            role="option"
            aria-selected={n === active}
            onPointerMove={() => setActive(n)}
            onClick={() => run(command)}
          >
            {command.label} <small>{command.group}</small>
          </li>
        ))}
      </ul>
      {found.length === 0 && <p className="note">No command matches all of those words. Try fewer words.</p>}
    </Dialog>
  );
}
