/**
 * Times the fit against scikit-learn's, and scores held-out times: `npm run bench:data -- FOLDER`. The folder holds one .npy of
 * points per time, named like day2.npy. PYTHON may name an interpreter that has scikit-learn.
 */

import { spawnSync } from "node:child_process";
import console from "node:console";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

const folder = process.argv[2];
if (!folder) throw new Error("Name a folder of .npy files, one per time.");
const timeOf = (name) => Number(/\d+(\.\d+)?(?=\.npy$)/.exec(name)?.[0]);
const files = readdirSync(folder)
  .filter((name) => name.endsWith(".npy"))
  .sort((a, b) => timeOf(a) - timeOf(b))
  .map((name) => join(folder, name));

function timed(command, args, input) {
  const start = Date.now();
  const { stdout, stderr, status } = spawnSync(command, args, { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(stderr);
  return { stdout, stderr, seconds: ((Date.now() - start) / 1000).toFixed(1) };
}
const bridgeLab = (...args) => timed(process.execPath, ["dist/node/cli.js", ...args]);

/** Prints the mean log-likelihood of our fit, which comes on standard input, then that of its own, and its time. */
const RIVAL = `
import json, sys, time, numpy as np
from scipy.special import logsumexp
from scipy.stats import multivariate_normal as normal
from sklearn.mixture import GaussianMixture
x, ours = np.load(sys.argv[1]).astype(float), json.load(sys.stdin)["target"]["components"]
own = logsumexp([np.log(c["weight"]) + normal(c["mean"], c["covariance"]).logpdf(x) for c in ours], axis=0).mean()
start = time.time()
fit = GaussianMixture(len(ours), n_init=3, random_state=0).fit(x)
print(f"{own:.3f}; scikit-learn {time.time() - start:.1f} s, {fit.score(x):.3f}")`;

for (const file of files) {
  for (const count of ["4", "10"]) {
    const { stdout, seconds } = bridgeLab("import", file, "--components", count);
    const rival = timed(process.env.PYTHON ?? "python3", ["-c", RIVAL, file], stdout).stdout.trim();
    console.log(`${file}, ${count} components: ${seconds} s, ${rival}`);
  }
}

for (const flags of [["--components", "4"], []]) {
  for (let n = 1; n + 1 < files.length; n++) {
    const { stderr, seconds } = bridgeLab(
      "snapshots",
      ...files.slice(n - 1, n + 2),
      "--hold-out",
      String(timeOf(files[n])),
      ...flags,
    );
    console.log(`${flags.join(" ") || "Defaults"}: ${seconds} s. ${/Held out.*/.exec(stderr)}`);
  }
}
