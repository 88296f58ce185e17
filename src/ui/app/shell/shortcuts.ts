import { togglePlay } from "../../foundation/state/clock.ts";
import { redo, undo } from "../../foundation/state/document.ts";
import { currentLesson } from "../../foundation/state/lesson.ts";
import { isEmbedded, openDialog, useShell } from "../../foundation/state/shell.ts";
import { fitStage, resetTool, selectPart, setProbe } from "../../foundation/state/view.ts";
import { toggleProjector } from "../../foundation/theme/theme.ts";
import { turnPage } from "../../services/navigation/lesson-navigation.ts";

const TYPING = 'textarea, select, input:not([type="range"], [type="checkbox"], [type="radio"])';
/** Controls that have their own use for the space bar. */
const PRESSABLE = 'button, a, summary, input[type="checkbox"], input[type="radio"]';

export function listenForShortcuts(): void {
  addEventListener("keydown", (event) => {
    const target = event.target instanceof Element ? event.target : document.body;
    const { page, dialog } = useShell.getState();
    const action = page === "lab" && !dialog && !event.defaultPrevented ? actionFor(event, target) : undefined;
    if (!action) return;
    const field = target.closest<HTMLElement>(TYPING);
    // A valid number in a field has already changed the problem, so use the lab's undo instead of the browser's text
    // undo.
    const undoesNumber = (action === undo || action === redo) && field?.matches('.number[aria-invalid="false"]');
    if (field && !undoesNumber && !event.key.startsWith("Page") && !(action === openCommands && event.key !== "/"))
      return;
    field?.blur();
    event.preventDefault();
    action();
  });
}

const openCommands = (): void => openDialog("commands");

function resetToolAndSelection(): void {
  resetTool();
  setProbe(null);
  if (!currentLesson()) selectPart(null);
}

function actionFor(
  { key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent,
  target: Element,
): (() => void) | undefined {
  const letter = key.toLowerCase();
  if (altKey || target.closest('[role="menu"], [role="dialog"]')) return undefined;
  if (!isEmbedded && (ctrlKey || metaKey ? letter === "k" : key === "/")) return openCommands;
  if (ctrlKey || metaKey)
    return letter === "y" || (letter === "z" && shiftKey) ? redo : letter === "z" ? undo : undefined;
  if (key === " ") return target.closest(PRESSABLE) ? undefined : togglePlay;
  if (key === "PageDown" || key === "PageUp")
    return currentLesson() ? () => turnPage(key === "PageDown" ? 1 : -1) : undefined;
  if (key === "?") return () => openDialog("help");
  if (letter === "p") return toggleProjector;
  if (key === "Escape") return resetToolAndSelection;
  return letter === "f" ? fitStage : undefined;
}
