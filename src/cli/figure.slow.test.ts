import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { run, scratchFolder } from "../../test/support/cli.ts";

const PROBLEM = "test/vectors/e1-baseline.problem.json";

test("a PNG has its size, and the blue ending above the orange one", () => {
  const out = join(scratchFolder(), "figure.png");
  const { stderr } = run(["figure", PROBLEM, "--times", "1", "--size", "600x400px", "--title", "x₁", "--out", out]);
  expect(stderr).toContain("The PNG's font lacks ₁");
  const { width, height, data } = PNG.sync.read(readFileSync(out));
  const meanRow = (sign) => {
    const pixels = [...Array(width * 300).keys()].filter((n) => sign * (data[4 * n + 2] - data[4 * n]) > 120);
    return pixels.reduce((total, n) => total + n / width, 0) / pixels.length;
  };
  expect([width, height]).toEqual([600, 400]);
  expect(meanRow(1)).toBeLessThan(meanRow(-1) - 30);
});

test("an overlay gives the panels their times, and a panel without points gets a note", () => {
  const samples = run(["simulate", PROBLEM, "--times", "0.25,1", "--particles", "20"]).stdout;
  const { stdout } = run(["figure", PROBLEM, "--overlay", "-"], samples);
  expect(stdout.match(/>t = [\d.]+</g)).toEqual([">t = 0.25<", ">t = 1<"]);
  expect(run(["figure", PROBLEM, "--overlay", "-", "--times", "0.5"], samples).stderr).toContain(
    "no points at t = 0.5",
  );
});

test.each([
  [["--size", "170x100"], "as in 170x100mm"],
  [["--size", "1x1mm"], "pixels per side"],
  [["--times", "2"], "from 0 to the horizon"],
  [["--out", "figure.pdf"], ".svg or .png"],
])("%s is refused with a remedy", (flags, remedy) =>
  expect(run(["figure", PROBLEM, ...flags])).toMatchObject({ status: 1, stderr: expect.stringContaining(remedy) }),
);

test("an overlay in the wrong units does not vanish without a note", () => {
  const noteOn = (table) => run(["figure", PROBLEM, "--overlay", "-"], table).stderr;
  expect(noteOn("x1,x2\n3000,500\n3100,-480\n3,0.5\n")).toContain("2 of the overlay's 3 points lie outside");
  expect(noteOn("x1,x2\n3,0.5\n3.1,-0.48\n")).not.toContain("outside");
});

test("in a small figure, each ending's letter is on the side away from the other ending", () => {
  const { stdout } = run(["figure", "-", "--size", "85x70mm"], run(["preset", "obstacle-course"]).stdout);
  const heightOf = (letter) =>
    Number(
      new RegExp(`translate\\([\\d.]+[ ,]+([\\d.]+)\\)"[^>]*><circle[^>]*>(?:</circle>)?<text[^>]*>${letter}<`).exec(
        stdout,
      )[1],
    );
  // The endings' centres are about 20 pixels apart, and each letter is about 17 pixels from its centre.
  expect(heightOf("b") - heightOf("a")).toBeGreaterThan(40);
});
