/**
 * `vite.element.config.ts` generates this module from `view/view.tsx`. Each call of `instantiate` returns a fresh copy
 * of that module, with its own state.
 */
declare module "virtual:view" {
  export default function instantiate(): typeof import("./view/view.tsx");
}
