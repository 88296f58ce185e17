/**
 * The questions that are put to a release. Each case takes a built package and gives plain data. A case that has been
 * recorded never changes; a new release adds cases of its own.
 */

import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import {
  asArrays,
  asColumns,
  asFirstWords,
  asFlags,
  asJson,
  asLines,
  asProblem,
  asText,
  setOf,
  wordsOfSchema,
} from "./outputs.js";

const vector = (name) => `test/vectors/${name}.problem.json`;
const input = (name) => `test/fixtures/release-0.1.0/inputs/${name}`;
const numpy = (name) => `test/fixtures/numpy/${name}`;

const E1 = vector("e1-baseline");
const EVERY_FIELD = "test/fixtures/problem-v1.json";
const OBSTACLES = input("obstacles.json");
const BY_SOURCE = { point: vector("drift-3d"), samples: vector("e2-baseline"), mixture: vector("mixture-with-drift") };
const PRESETS = `e1-baseline e1-learned e2-baseline e2-learned e2-mixture-baseline e2-mixture-learned free-bridge swirl
  noise-schedule bottleneck ring-of-eight obstacle-course line h1-release`.split(/\s+/);
const COMMANDS = "open preset evaluate simulate optimize report import grade reference flat".split(" ");

/** L-BFGS and the mixture fit stop at a tolerance, so another order of rounding may end this far away. */
const CONVERGED = 1e-3;
/** The Schrödinger bridge is found by iteration too, but to a tighter tolerance. */
const SINKHORN = 1e-7;

/** `read` turns the standard output, or the file named by `--out`, into data. */
const command = (line, read, { stdin, tolerance } = {}) => [
  `bridge-lab ${line}${stdin ? ` < ${stdin}` : ""}`,
  {
    tolerance,
    async ask({ run }) {
      const { status, output } = await run(line.split(" "), stdin && readFileSync(stdin));
      return { status, output: read(output) };
    },
  },
];

const library = (name, ask, tolerance) => [name, { tolerance, ask: ({ library: exports }) => ask(exports) }];
const open = ({ readProblem }, path) => readProblem(readFileSync(path)).problem;

const commands = [
  ...COMMANDS.map((name) => command(`${name} --help`, asFlags)),
  command("preset", asFirstWords),
  ...PRESETS.map((name) => command(`preset ${name}`, asProblem)),
  command(`evaluate ${E1} --probes -`, asJson, { stdin: input("probes.json") }),
  command(`evaluate ${BY_SOURCE.mixture} --probes ${input("probes.json")} --out exact.json`, asJson),
  command(`simulate ${E1} --particles 4`, asColumns),
  command(`simulate ${EVERY_FIELD} --particles 3 --steps 50 --seed 9 --times 0.5,1 --out paths.npz`, asArrays),
  command(`optimize ${E1}`, asProblem, { tolerance: CONVERGED }),
  command(`optimize ${E1} --optimizer adam --iterations 20 --rate 0.05`, asProblem),
  command(`optimize - --optimizer descent --iterations 5 --parameters free --learn-sigma --learn-kappa`, asProblem, {
    stdin: EVERY_FIELD,
  }),
  ...[E1, EVERY_FIELD, OBSTACLES, ...Object.values(BY_SOURCE)].map((file) => command(`report ${file}`, asJson)),
  command(`import ${EVERY_FIELD}`, asText),
  command(`import ${numpy("flat.npz")}`, asText),
  command(`import ${numpy("deflated-fortran-float32.npz")} --into ${E1} --as source`, asProblem),
  command(`import ${numpy("points.npy")} --into ${E1}`, asProblem),
  command(`import ${input("scikit-learn.json")} --covariance-type diag`, asProblem),
  command(`import ${input("matlab.json")}`, asProblem),
  command(`import ${input("clusters.csv")} --components 2 --seed 3`, asProblem, { tolerance: CONVERGED }),
  command(`grade ${E1} ${input("samples.csv")} --json`, asJson),
  command(`grade ${E1} ${input("fields.csv")} --json`, asJson),
  command(`grade ${E1} ${input("fields.csv")}`, asLines),
  command(`reference ${E1} --points 3 --out truth.npz`, asArrays),
  command(`reference ${BY_SOURCE.mixture} --times 0,0.5 --points 2 --seed 4 --out truth.npz`, asArrays),
  ...[E1, EVERY_FIELD].map((file) => command(`flat ${file}`, asJson)),
  // Refusals: the exit status tells bad input from bad usage, and nothing is printed as a result.
  command("report absent.json", asText),
  command("preset absent", asText),
  command(`simulate ${vector("stiff")} --steps 100`, asText),
  command(`simulate ${E1} --particles 0`, asText),
  command(`import ${input("scikit-learn.json")}`, asText),
  command(`evaluate ${E1}`, asText),
  [`bridge-lab open ${EVERY_FIELD}`, { ask: ({ serve }) => serve(EVERY_FIELD) }],
];

const calls = [
  library("exports", (exports) => setOf(Object.keys(exports))),
  ["problem.schema.json", { ask: ({ schema }) => wordsOfSchema(schema) }],
  library("readProblem of bytes", ({ readProblem }) => readProblem(readFileSync(EVERY_FIELD))),
  library("readProblem of text that needs repairs", ({ readProblem }) =>
    readProblem(readFileSync(input("hand-written.json5"), "utf8")),
  ),
  library("readProblem with options", (exports) =>
    exports.readProblem(readFileSync(input("scikit-learn.json")), {
      into: open(exports, E1),
      as: "source",
      covarianceType: "tied",
    }),
  ),
  library(
    "readProblem with a fit",
    ({ readProblem }) => readProblem(readFileSync(input("clusters.csv")), { components: 2, seed: 1 }),
    CONVERGED,
  ),
  library("writeProblem", (exports) => exports.writeProblem(open(exports, input("hand-written.json5")))),
  library("solve", (exports) => exports.solve(open(exports, BY_SOURCE.point))),
  ...Object.entries(BY_SOURCE).map(([source, file]) =>
    library(`evaluate from a ${source} source`, (exports) => {
      const bridge = exports.solve(open(exports, file));
      const points = [0.3, -1].map((value) => Array.from({ length: bridge.dimension }, (_, j) => value * (j + 1)));
      return [0, 0.37, 1].map((share) => exports.evaluate(bridge, share * bridge.horizon, points));
    }),
  ),
  library("simulate with its defaults", (exports) => {
    const { t, x, notes } = exports.simulate(exports.solve(open(exports, E1)));
    return { t, notes, type: x[0].constructor.name, length: x[0].length, last: x[0].slice(-4) };
  }),
  library("simulate with coarse steps", (exports) =>
    exports.simulate(exports.solve(open(exports, E1)), { steps: 10, particles: 2 }),
  ),
  library("learn by Adam", (exports) =>
    exports.learn(open(exports, EVERY_FIELD), { optimizer: "adam", iterations: 8 }),
  ),
  library("learn around obstacles", (exports) =>
    exports.learn(open(exports, OBSTACLES), { optimizer: "adam", iterations: 12 }),
  ),
  library(
    "learn with its defaults",
    (exports) => {
      const { history, ...rest } = exports.learn(open(exports, BY_SOURCE.samples));
      return { ...rest, first: history[0], last: history.at(-1) };
    },
    CONVERGED,
  ),
  library("InputError", ({ InputError, readProblem }) => {
    try {
      return readProblem(Buffer.from("{"));
    } catch (error) {
      return { name: error.name, isInputError: error instanceof InputError, isError: error instanceof Error };
    }
  }),
];

/** Times on and off the grid, the least and greatest seeds, and a particle from past the CPU's first batch of 256. */
const paths = Object.entries({ ...BY_SOURCE, "one-dimensional": vector("free-line") }).flatMap(([source, file]) =>
  ["euler", "exact"].flatMap((integrator) => [
    library(`${integrator} paths from a ${source} source`, (exports) => {
      const bridge = exports.solve(open(exports, file));
      const times = [0, 0.123, 0.5, 1].map((share) => share * bridge.horizon);
      return [0, 2 ** 32 - 1].map((seed) =>
        exports
          .simulate(bridge, { integrator, seed, times, steps: 1100, particles: 300 })
          .x.map((x) => [...x.subarray(0, 4 * bridge.dimension), ...x.subarray(-bridge.dimension)]),
      );
    }),
    command(`simulate ${file} --integrator ${integrator} --steps 400 --seed 7 --particles 5`, asColumns),
  ]),
);

// Since 0.2.0.
const coupled = (name) => `test/vectors/couplings/${name}.problem.json`;
const COUPLED = ["matched-plane", "waypoints-independent", "waypoints-matched"].map(coupled);
const LATER_PRESETS =
  `winding-corridor crossing-streams two-moons word-to-word split-and-reunion time-course flow-matching
  diffusion-model late-branching mean-field two-streams`.split(/\s+/);
const asRows = (bytes) => String(bytes).trim().split(/\r?\n/);

commands.push(
  ...["", "sweep ", "snapshots ", "mark ", "python "].map((name) => command(`${name}--help`, asFlags)),
  ...LATER_PRESETS.map((name) => command(`preset ${name}`, asProblem)),
  ...COUPLED.map((file) => command(`report ${file}`, asJson)),
  command(`evaluate ${COUPLED[0]} --probes ${input("probes.json")} --no-marginal`, asJson),
  command(`sweep ${E1} --vary stiffness --values 0.5:2:3 --log`, asColumns),
  command(`optimize ${E1} --optimizer adam --iterations 5 --parameters guides --effort-weight 0.01`, asProblem),
  command("snapshots test/fixtures/own-data/times-unsorted.csv --components 1", asProblem, { tolerance: CONVERGED }),
  command("mark guides test/fixtures/hand-in-v1.json", (bytes) => setOf(asRows(bytes)[0].split(","))),
);
paths.push(
  ...COUPLED.flatMap((file) =>
    ["euler", "exact", "heun --stochasticity 0", "heun --stochasticity 0.5"].map((method) =>
      command(
        `simulate ${file} --integrator ${method} --steps 400 --seed 7 --particles 3 --first-particle 300`,
        asColumns,
      ),
    ),
  ),
);

// What becomes of a problem's own fields, their order and its written defaults. Text is compared, so order counts.
const laterInput = (name) => `test/fixtures/release-0.2.0/inputs/${name}`;
const OWN_FIELDS = ["own-fields-v1.json", "own-fields-v2.json"].map(laterInput);
const SHAPES = [...OWN_FIELDS, ...["written-defaults.json", "empty-sections.json"].map(laterInput)];
const withoutProtocol = (problem) => JSON.stringify({ ...problem, protocol: null });

/** A command whose answer includes the lines that it prints on the standard error. */
const commandWithNotes = (line, read) => [
  `bridge-lab ${line}`,
  {
    async ask({ run }) {
      const { status, output, notes } = await run([...line.split(" "), "--no-progress"]);
      return { status, output: read(output), notes };
    },
  },
];

const shapes = [
  ...SHAPES.flatMap((file) => [
    library(`the library's shapes of ${file}`, ({ readProblem, solve, writeProblem }) => {
      const { problem, notes } = readProblem(readFileSync(file));
      const given = JSON.parse(readFileSync(file, "utf8"));
      const texts = [JSON.stringify(problem), JSON.stringify(solve(given).problem), writeProblem(given)];
      return { texts, notes };
    }),
    library(`learn from ${file}`, (exports) => {
      const settings = { optimizer: "adam", iterations: 2, potentialWeight: 0.25 };
      const { problem, history } = exports.learn(open(exports, file), settings);
      return { text: withoutProtocol(problem), protocol: problem.protocol, history };
    }),
    library(`readProblem into ${file}`, (exports) => {
      const options = { into: open(exports, file), as: "target", components: 1 };
      const { problem } = exports.readProblem("u,v\n0,1\n1,0\n1,1\n2,3\n", options);
      return JSON.stringify({ ...problem, target: null });
    }),
    commandWithNotes(`import ${file}`, asText),
    commandWithNotes(`simulate ${file} --particles 2`, asColumns),
    command(`report ${file}`, asJson),
  ]),
  ...OWN_FIELDS.flatMap((file) => [
    command(`import ${OWN_FIELDS[1]} --into ${file} --as waypoint --time 0.75`, asText),
    command(`optimize ${file} --optimizer adam --iterations 1 --effort-weight 2`, (bytes) =>
      withoutProtocol(asJson(bytes)),
    ),
  ]),
  library("refusals of a field's value", ({ solve }) => {
    const given = JSON.parse(readFileSync(SHAPES[3], "utf8"));
    const changes = [
      { simulation: { integrator: "heun" } },
      { simulation: { integrator: "leapfrog" } },
      { learning: { parameters: "blocks" } },
      { version: 2, coupling: "mine" },
      { version: 99 },
    ];
    const refusalOf = (change) => {
      try {
        return solve({ ...given, ...change });
      } catch (error) {
        return error.message;
      }
    };
    return { notes: changes.map(refusalOf) };
  }),
];

// The commands and flags that no case above runs.
const DAYS = `${laterInput("days.csv")} --columns a,b --time-column day --weight-column mass --where kind=u --drop-unreadable --components 1`;
const WORKBOOK = "test/fixtures/saved-by/points-pandas.xlsx";
const BOUNDS =
  "--potential-weight 0.1 --guide-weight 0.2 --stiffness-weight 0.3 --guide-reach 0.05 --max-stiffness 2 --max-drift 0.01 --min-noise 0.99 --max-noise 1.01";

/** The table, and the signatures of the module's public class. */
function asPythonModel(files) {
  const [publicClass] = /^class Bridge.*?(?=^class )/ms.exec(String(files["bridge_model.py"]));
  const withoutTypes = (signature) =>
    signature.replace(/\[[^\]]*\]/g, "").replace(/: [^,=)]+(= )?/g, (_, equals) => (equals ? "=" : ""));
  const signatures = publicClass.match(/(?<=^ {4}def )[a-z]\w*\([^)]*\)/gm).map(withoutTypes);
  return { table: asArrays(files["bridge.npz"]), methods: setOf(signatures) };
}

const flags = [
  ...[BY_SOURCE.point, OWN_FIELDS[1]].map((file) => command(`python ${file} --steps 2 --out model`, asPythonModel)),
  command(
    `optimize ${E1} --optimizer adam --iterations 5 --parameters free --learn-sigma --learn-kappa ${BOUNDS}`,
    asProblem,
  ),
  command(`simulate ${E1} --particles 4 --threads 2`, asColumns),
  command(`import ${DAYS} --standardise`, asProblem, { tolerance: CONVERGED }),
  command(`import ${input("clusters.csv")} --into ${E1} --fit --components 2`, asProblem, { tolerance: CONVERGED }),
  command(`import test/fixtures/own-data/mu-sigma-1d.json --sigma-is deviation`, asProblem),
  command(`import test/fixtures/own-data/one-point-per-column.txt --transpose --as source`, asProblem),
  command(`import test/fixtures/own-data/embedding-and-times.npz --array pcs --as source`, asProblem),
  command(`import ${WORKBOOK} --sheet Data --as source`, asProblem),
  command(`snapshots ${DAYS} --kappa 0.5 --hold-out 1 --standardise --seed 2`, asProblem, { tolerance: CONVERGED }),
  command(`snapshots ${input("clusters.csv")} ${input("clusters.csv")} --times 1,3 --components 2`, asProblem, {
    tolerance: CONVERGED,
  }),
  command(`grade ${E1} ${input("samples.csv")} --columns x1,x2 --time-column t --where t=0.5 --json`, asJson),
  command("mark guides test/fixtures/hand-in-v1.json --step 3 --json", asJson),
  command("mark guides test/fixtures/hand-in-v1.json --excel", (bytes) =>
    setOf(
      String(bytes)
        .split("\n")[0]
        .split(/[,;\t]/),
    ),
  ),
  library("readProblemAsync of a workbook", ({ readProblemAsync }) =>
    readProblemAsync(readFileSync(WORKBOOK), { sheet: "Data", as: "source" }),
  ),
  library("simulate from a later particle, as an ODE", (exports) => {
    const options = { integrator: "heun", stochasticity: 0, steps: 50, particles: 2, firstParticle: 300 };
    return exports.simulate(exports.solve(open(exports, COUPLED[2])), options);
  }),
];

// Since 0.3.0.
const SCHRODINGER = "test/vectors/schrodinger/plane.problem.json";
const DIFFUSION = "test/vectors/diffusion/preserving.problem.json";
const MOMENTUM = "test/vectors/momentum/plane-matched.problem.json";
const thirdInput = (name) => `test/fixtures/release-0.3.0/inputs/${name}`;
const GUIDED = thirdInput("guided.json");
const RISKY = thirdInput("risky.json");
const FEW_PATHS = "--steps 50 --seed 7 --particles 3";

const version3 = [
  ...[
    "",
    "simulate ",
    "optimize ",
    "evaluate ",
    "import ",
    "snapshots ",
    "grade ",
    "reference ",
    "python ",
    "diffusion ",
    "benchmark ",
    "figure ",
  ].map((name) => command(`${name}--help`, asFlags)),
  command("benchmark", asFirstWords),
  command("benchmark --json", (bytes) =>
    asJson(bytes).map(({ name, scene, dimension, kappa }) => ({ name, scene, dimension, kappa })),
  ),
  ...["schrodinger-bridge", "guidance", "swarm", "throw", "sb-free-2d-1"].map((name) =>
    command(`preset ${name}`, asProblem),
  ),
  command("import test/fixtures/problem-v3.json", asText),
  ...[SCHRODINGER, MOMENTUM, RISKY].map((file) => command(`report ${file}`, asJson, { tolerance: SINKHORN })),
  ...[SCHRODINGER, MOMENTUM].map((file) =>
    command(`simulate ${file} --integrator exact ${FEW_PATHS}`, asColumns, { tolerance: SINKHORN }),
  ),
  ...["ddim", "ddpm", "dpm-solver"].flatMap((sampler) => [
    command(`simulate ${DIFFUSION} --integrator ${sampler} ${FEW_PATHS}`, asColumns),
    command(
      `simulate ${GUIDED} --integrator ${sampler} ${FEW_PATHS} --class cat --guidance 3 --guidance-from 0.2 --guidance-to 0.9`,
      asColumns,
    ),
  ]),
  command(`evaluate ${GUIDED} --probes ${thirdInput("probes.json")} --class cat`, asJson),
  command(`reference ${SCHRODINGER} --points 2 --times 0.5 --pairs 2 --repeats 2 --out truth.npz`, asArrays, {
    tolerance: SINKHORN,
  }),
  command(`diffusion ${E1} --schedule cosine --timesteps 10`, asProblem),
  command(
    `import ${laterInput("days.csv")} --columns a,b --class-column day --drop-unreadable --components 1`,
    asProblem,
    { tolerance: CONVERGED },
  ),
  command(`optimize ${RISKY} --risk 0.1 --optimizer adam --iterations 3`, asProblem, { tolerance: CONVERGED }),
  command(`grade ${E1} ${input("samples.csv")} --format csv --name Ours`, (bytes) =>
    setOf(asRows(bytes)[0].split(",")),
  ),
  command(`python ${GUIDED} --steps 2 --class cat --out model`, asPythonModel),
  command(`figure ${E1} --times 0.5,1 --size 100x50mm --title Title`, (bytes) =>
    setOf(String(bytes).match(/(?<=>)(t = [\d.]+|Title)(?=<)|"\d+mm"/g)),
  ),
  library("report", (exports) => exports.report(exports.solve(open(exports, E1)))),
  library("grade", (exports) => {
    const bridge = exports.solve(open(exports, E1));
    return exports.grade(bridge, exports.simulate(bridge, { particles: 200 })).grades;
  }),
];

/** The cases, grouped by the name of the file that holds their answers. */
export const CASES = {
  commands: Object.fromEntries(commands),
  library: Object.fromEntries(calls),
  paths: Object.fromEntries(paths),
  shapes: Object.fromEntries(shapes),
  flags: Object.fromEntries(flags),
  version3: Object.fromEntries(version3),
};
