import { readFile } from "node:fs/promises";
import type { Plugin } from "vite";
import { WgslReflect } from "wgsl_reflect/wgsl_reflect.module.js";

/**
 * `import layouts from "./file.wgsl?layouts"` gives the size and field offsets of each struct in that file. Deriving
 * them at build time keeps the WGSL the one source of every buffer's layout, and its parser out of the page.
 */
export function wgslLayouts(): Plugin {
  return {
    name: "wgsl-layouts",
    enforce: "pre",
    async load(id) {
      const [path, query] = id.split("?");
      if (!path.endsWith(".wgsl") || !query?.includes("layouts")) return null;
      this.addWatchFile(path);
      const { structs } = new WgslReflect(await readFile(path, "utf8"));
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
