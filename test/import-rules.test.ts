import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "./support/cli.ts";

/** A small project in which each file but the last two has one fault. Each file imports a type from the one given. */
const IMPORTS = {
  "src/math/model.ts": "../problem/problem.ts",
  "src/ui/foundation/state/view.ts": "../../views/stage/stage.ts",
  "src/render/a.ts": "./b.ts",
  "src/render/b.ts": "./a.ts",
  "src/ui/app/benchmark/dialog.ts": "../../../../bench/cases.ts",
  "src/ui/panels/novel/panel.ts": "../../views/stage/stage.ts",
  "src/cli/main.ts": "../render/a.ts",
  "src/formats/file.ts": "node:fs",
  "src/ui/app/shell/app.ts": "../../views/stage/stage.ts",
  "src/teaching/lesson.ts": "../problem/problem.ts",
};

test("the import rules find each kind of fault, and nothing else", () => {
  const folder = scratchFolder();
  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), `${text}\nexport type Own = 0;`);
  };
  for (const path of ["src/problem/problem.ts", "src/ui/views/stage/stage.ts", "bench/cases.ts"]) write(path, "");
  for (const [path, other] of Object.entries(IMPORTS)) write(path, `import type { Own as Other } from "${other}";`);

  const tool = resolve("node_modules/dependency-cruiser/bin/dependency-cruise.mjs");
  const flags = ["--config", resolve(".dependency-cruiser.js"), "--output-type", "json"];
  const { stdout } = spawnSync(process.execPath, [tool, "src", ...flags], { cwd: folder, encoding: "utf8" });
  const found = JSON.parse(stdout).summary.violations.map(({ rule, from }) => `${rule.name} ${from}`);
  expect(found.sort()).toEqual([
    "no-browser-in-node src/cli/main.ts",
    "no-circles src/render/a.ts",
    "no-node-in-browser src/formats/file.ts",
    "one-way src/math/model.ts",
    "one-way src/ui/foundation/state/view.ts",
    "source-only src/ui/app/benchmark/dialog.ts",
    "unlisted src/ui/panels/novel/panel.ts",
  ]);
});
