/** `vite.element.config.ts` makes this module of `view/view.tsx`. Each call gives a copy with a state of its own. */
declare module "virtual:view" {
  export default function instantiate(): typeof import("./view/view.tsx");
}
