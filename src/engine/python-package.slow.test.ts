/** Runs the Python package's linter, type checker and tests. The tests use the wheel, outside the checkout. */

import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../test/support/cli.ts";
import { findNotebookPython, findPythonWithPytest, installWheel } from "../../test/support/python.ts";

const NOTEBOOK_PYTHON = findNotebookPython();

function expectSuccess(python, words, options) {
  const { status, stdout, stderr } = spawnSync(python, ["-m", ...words], { encoding: "utf8", ...options });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

test.for(["ruff check --config pyproject.toml . ../bench/python_fields.py", "ruff format --check", "mypy"])(
  "%s finds nothing",
  (command, { skip }) => {
    skip(!NOTEBOOK_PYTHON, "left out, because micromamba could not install it from conda-forge");
    expectSuccess(NOTEBOOK_PYTHON, command.split(" "), { cwd: "python" });
  },
);

test("the installed wheel passes the package's tests", () => {
  const python = NOTEBOOK_PYTHON ?? findPythonWithPytest();
  const cwd = scratchFolder();
  const pytest = ["pytest", resolve("python/tests"), "-q", "-ra", "-p", "no:cacheprovider"];
  const leftOut = expectSuccess(python, pytest, { cwd, env: installWheel(python, cwd) }).match(/^SKIPPED.*/gm);
  if (NOTEBOOK_PYTHON && process.platform !== "win32") expect(leftOut).toBeNull();
  else console.warn(`These Python tests were left out:\n${leftOut?.join("\n")}`);
});
