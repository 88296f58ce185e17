/** The widget, in a real JupyterLab. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { findNotebookPython, installWheel } from "../../test/support/python.ts";

const CODE = `import json, pathlib, bridge_lab as bl
view = bl.solve(bl.preset("e1-baseline")).show(time=0.25)
def on_edit(change):
    mean = view.bridge.problem["target"]["components"][0]["mean"]
    view.points, view.time = view.bridge.sample(0.75, 50, seed=0), 0.75
    pathlib.Path("edit.json").write_text(json.dumps(mean))
view.observe(on_edit, "problem")
view`;
const NOTEBOOK = {
  cells: [{ cell_type: "code", id: "a", metadata: {}, source: CODE, outputs: [], execution_count: null }],
  metadata: { kernelspec: { name: "python3", display_name: "Python 3" } },
  nbformat: 4,
  nbformat_minor: 5,
};
const OPTIONS = [
  ...["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=4388", "--expose-app-in-browser"],
  ...[
    "--LabApp.news_url=",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
  ],
];

test("in JupyterLab, a drag in the widget reaches Python, and Python's answer reaches the widget", async ({
  page,
}, testInfo) => {
  const python = findNotebookPython();
  test.skip(!python, "left out, because micromamba could not install JupyterLab from conda-forge");
  const folder = testInfo.outputPath();
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "test.ipynb"), JSON.stringify(NOTEBOOK));
  const server = spawn(python, ["-m", "jupyterlab", ...OPTIONS], {
    cwd: folder,
    env: { ...installWheel(python, folder), HOME: folder },
  });
  try {
    let log = "";
    server.stderr.on("data", (text) => (log += text));
    const address = () => /(http:\/\/127.0.0.1:\d+\/lab)(\?token=\w+)/.exec(log);
    await expect.poll(address, { timeout: 90_000 }).not.toBeNull();
    await page.setViewportSize({ width: 1280, height: 1100 });
    await page.goto(`${address()[1]}/tree/test.ipynb${address()[2]}`);
    await expect(page.getByText("| Idle")).toBeVisible({ timeout: 90_000 });
    await page.evaluate(() => window.jupyterapp.commands.execute("notebook:run-all-cells"));
    const view = page.locator("bridge-lab-view");
    await expect(view.locator(".canvas-host")).toHaveAttribute("data-time", "0.25", { timeout: 90_000 });
    await view.getByRole("button", { name: /^Ending a/ }).hover();
    const { x, y } = await view.getByRole("button", { name: /^Ending a/ }).boundingBox();
    await page.mouse.down();
    await page.mouse.move(x + 13, y - 50, { steps: 4 });
    await page.mouse.up();
    await expect(view.locator(".canvas-host")).toHaveAttribute("data-time", "0.75");
    await expect(view.locator(".submission")).toBeVisible();
    await expect.poll(() => existsSync(join(folder, "edit.json"))).toBe(true);
    const shown = await view.evaluate(({ problem }) => problem.target.components[0].mean);
    await expect
      .poll(() => readFileSync(join(folder, "edit.json"), "utf8").replace(" ", ""))
      .toContain(String(shown[1]));
    expect(shown[1]).toBeGreaterThan(0.7);
    await page.screenshot({ path: join(folder, "notebook.png") });
  } finally {
    server.kill();
    if (server.exitCode === null) await once(server, "exit");
  }
});
