import { create } from "zustand";

export type DialogName = "h1" | "import" | "data" | "share" | "hand-in" | "course" | "help" | "benchmark";

/** Which screen is up. */
export const useShell = create<{ page: "lab" | "paper"; dialog: DialogName | null }>(() => ({
  page: "lab",
  dialog: null,
}));

export const openDialog = (dialog: DialogName): void => useShell.setState({ dialog });
export const closeDialog = (): void => useShell.setState({ dialog: null });
