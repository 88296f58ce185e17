import { create } from "zustand";

export type DialogName =
  | "problems"
  | "presets"
  | "commands"
  | "figure"
  | "h1"
  | "import"
  | "data"
  | "python"
  | "share"
  | "hand-in"
  | "marking"
  | "course"
  | "notation"
  | "help"
  | "benchmark";

export type Page = "lab" | "paper";

/** Which page is showing, and the dialog over it. */
export const useShell = create<{ page: Page; dialog: DialogName | null }>(() => ({
  page: "lab",
  dialog: null,
}));

export const showPage = (page: Page): void => useShell.setState({ page });
export const openDialog = (dialog: DialogName): void => useShell.setState({ dialog });
export const closeDialog = (): void => useShell.setState({ dialog: null });

export const isEmbedded = new URLSearchParams(location.search).has("embed");
