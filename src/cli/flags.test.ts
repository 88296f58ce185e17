import { expect, test } from "vitest";
import { run } from "../../test/support/cli.ts";
import { encodeProblem } from "../problem/decode.ts";
import { PRESETS } from "../problem/presets/index.ts";

const problem = encodeProblem(PRESETS["e1-baseline"]());
const runOn = (line, changes = {}) => run(line.split(" "), JSON.stringify({ ...problem, ...changes }));

test.each([
  "optimize - --optimizer adam --iterations 1 --max-stiffness 2,400",
  "optimize - --optimizer adam --iterations 1 --effort-weight 1,000",
  "sweep - --vary noise --values 1:1,000:2",
])("a comma that may stand between thousands is refused: %s", (line) => {
  expect(runOn(line)).toMatchObject({ status: 2, stdout: "" });
});

test("a comma that can only be a decimal one is read so", () => {
  const [comma, point] = ["0,500", "0.5"].map((text) => runOn(`simulate - --particles 1 --stochasticity ${text}`));
  expect(comma).toMatchObject({ status: 0, stdout: point.stdout });
});

test("simulate offers flags only for the settings that a file can have", () => {
  const { stderr } = runOn("simulate - --particles 1", { simulation: { steps: 100, firstParticle: 5 } });
  expect(stderr).toContain("To use the same settings, add --steps 100.");
});

test("python does not take - for the name of a folder", () => {
  expect(runOn("python - --out -")).toMatchObject({ status: 2, stderr: expect.stringContaining("name a folder") });
});

test("a rate keeps its decimal comma, as released", () => {
  const [comma, point] = ["1,500", "1.5"].map((text) =>
    runOn(`optimize - --optimizer adam --iterations 1 --rate ${text}`),
  );
  expect(comma).toMatchObject({ status: 0, stdout: point.stdout });
});
