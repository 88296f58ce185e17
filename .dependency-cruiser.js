/**
 * The import rules, which `npm run check` enforces. In each list below, an entry may import only from those before it.
 * A file or folder that is in no list is an error too, so a new one must be given its place.
 */
const ORDER = {
  src: "math problem wgsl gpu simulation teaching formats offline workers render benchmark ui element figure cli library index.ts engine",
  "src/math": `linalg cost.ts model.ts objective.ts bridge sampling stepping fields integrators particles metrics checks learning
    fitting`,
  "src/ui": "foundation services views panels classroom app main.tsx",
  "src/ui/foundation": "preferences.ts text theme geometry state controls",
  "src/ui/services": "analysis files storage navigation",
  "src/ui/views": "charts scene probe import stage filmstrip space-time export",
  "src/ui/panels": "metrics learn accuracy diffusion sidebar inspector timeline",
  "src/ui/classroom": "lessons marking share",
  "src/ui/app": "presets problems commands header paper benchmark shell",
};

const TEST = "\\.test\\.ts$";
const anyOf = (names) => `(${names.join("|").replaceAll(".", "\\.")})`;
const within = (folder, names) => `^${folder}/${anyOf(names)}(/|$)`;
const rule = (name, comment, from, to) => ({ name, comment, severity: "error", from: { pathNot: TEST, ...from }, to });

function oneWay([folder, list]) {
  const names = list.split(/\s+/);
  const unlisted = { path: `^${folder}/`, pathNot: [TEST, within(folder, names)] };
  const placeIt = `Give this a place in the order for ${folder}, in .dependency-cruiser.js.`;
  return [
    ...names
      .slice(0, -1)
      .map((name, i) =>
        rule(
          "one-way",
          `${folder}/${name} may import only from what comes before it in .dependency-cruiser.js.`,
          { path: within(folder, [name]) },
          { path: within(folder, names.slice(i + 1)) },
        ),
      ),
    rule("unlisted", placeIt, unlisted, {}),
    rule("unlisted", placeIt, {}, unlisted),
  ];
}

export default {
  forbidden: [
    rule("no-circles", "Files may not import each other in a circle, not even for types.", {}, { circular: true }),
    ...Object.entries(ORDER).flatMap(oneWay),
    rule(
      "source-only",
      "The product imports nothing from tests, benchmarks or build scripts.",
      { path: "^src/" },
      { path: ["^(bench|build|e2e|test)/", TEST] },
    ),
    rule(
      "no-browser-in-node",
      "The command line, the library and Python's engine run without a browser. They draw only through src/figure.",
      { path: within("src", ["cli", "library", "index.ts", "engine"]) },
      { path: within("src", ["offline", "workers", "render", "benchmark", "ui"]) },
    ),
    rule(
      "no-node-in-browser",
      "Only the command line and Python's engine may use Node's modules. The library runs in browsers too.",
      { path: "^src/", pathNot: [TEST, "^src/(cli|engine)/"] },
      { dependencyTypes: ["core"] },
    ),
    rule(
      "no-react-outside-ui",
      "Only code that draws may use this package.",
      { path: "^src/", pathNot: [TEST, "^src/(ui|element|figure)/"] },
      { path: `node_modules/(@types/)?${anyOf(["react", "react-dom", "zustand", "radix-ui", "three"])}/` },
    ),
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: "node_modules" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "default"] },
  },
};
