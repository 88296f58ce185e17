import { readFile } from "node:fs/promises";
import type { Plugin } from "vite";
import { WgslReflect } from "wgsl_reflect/wgsl_reflect.module.js";

/**
 * Serves two kinds of import from a WGSL file:
 *
 * - `?layouts` gives the size and field offsets of each struct. Deriving them at build time keeps the WGSL their one
 *   source, and its parser out of the page.
 * - `?raw` gives the code without comments and indentation, which the page need not download. Line numbers stay.
 */
export function wgsl(): Plugin {
  return {
    name: "wgsl",
    enforce: "pre",
    async load(id) {
      const [path, query] = id.split("?");
      if (!path.endsWith(".wgsl") || !query) return null;
      this.addWatchFile(path);
      const code = await readFile(path, "utf8");
      if (!query.includes("layouts")) return `export default ${JSON.stringify(code.replace(/^ +| *\/\/.*/gm, ""))};`;
      const { structs } = new WgslReflect(code);
      const layouts = structs.map(({ name, size, members }) => {
        const fields = members.map(({ name, offset, type }) => [
          name,
          { offset, unsigned: /u32|vec\du/.test(type.name) },
        ]);
        return [name, { size, fields: Object.fromEntries(fields) }];
      });
      return `export default ${JSON.stringify(Object.fromEntries(layouts))};`;
    },
  };
}
