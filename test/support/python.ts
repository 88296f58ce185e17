import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { canInstallPackages, installPackages } from "./debian.ts";

const ENVIRONMENT = resolve("node_modules/.cache/python");
const IN_ENVIRONMENT = resolve(ENVIRONMENT, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

const hasLibraries = (python) => spawnSync(python, ["-c", "import numpy, torch; torch.zeros(1).numpy()"]).status === 0;
const installedPython = () => ["python3", "/usr/bin/python3", "python", IN_ENVIRONMENT].find(hasLibraries);

/** Debian's packages where no password is needed to install them, as in a container, and otherwise pip's. */
function installLibraries() {
  const options = { stdio: "inherit" } as const;
  if (canInstallPackages()) installPackages("python3-numpy", "python3-torch", "libopenblas0-serial");
  else {
    execFileSync(process.platform === "win32" ? "python" : "python3", ["-m", "venv", ENVIRONMENT], options);
    execFileSync(IN_ENVIRONMENT, ["-m", "pip", "install", "numpy", "torch"], options);
  }
}

/** The interpreter named in PYTHON, or an installed one that has NumPy and PyTorch, or one that is given them now. */
export function findPython() {
  const found = process.env.PYTHON ?? installedPython();
  if (found) return found;
  installLibraries();
  const python = installedPython();
  if (!python) throw new Error("The tests need Python with NumPy and PyTorch. Install them, or name one in PYTHON.");
  return python;
}

const NOTEBOOK_ENVIRONMENT = resolve("node_modules/.cache/notebook");
const CONDA_PACKAGES =
  "python=3.12 pip numpy pandas scikit-learn pytorch-cpu jupyterlab anywidget nbclient ipykernel ruff mypy pytest";

/** A Python with JupyterLab and the linters: that of NOTEBOOK_PYTHON, or one from conda-forge. Undefined if neither can be had. */
export function findNotebookPython() {
  if (process.env.NOTEBOOK_PYTHON) return process.env.NOTEBOOK_PYTHON;
  const python = join(NOTEBOOK_ENVIRONMENT, process.platform === "win32" ? "python.exe" : "bin/python");
  const options = [
    "--yes",
    "--quiet",
    "--override-channels",
    "--channel",
    "conda-forge",
    "--prefix",
    NOTEBOOK_ENVIRONMENT,
  ];
  const isReady =
    existsSync(python) ||
    spawnSync("micromamba", ["create", ...options, ...CONDA_PACKAGES.split(" ")], { stdio: "inherit" }).status === 0;
  return isReady ? python : undefined;
}

/** `findPython`, with pip and pytest too. */
export function findPythonWithPytest() {
  const python = findPython();
  if (spawnSync(python, ["-c", "import pip, pytest"]).status === 0) return python;
  const path = execFileSync(python, ["-c", "import sys; print(sys.executable)"], { encoding: "utf8" }).trim();
  if (path === "/usr/bin/python3" && canInstallPackages()) installPackages("python3-pip", "python3-pytest");
  else execFileSync(python, ["-m", "pip", "install", "pytest"], { stdio: "inherit" });
  return python;
}

/** Builds the wheel and installs it into `folder`, with no package index. Returns the environment in which it is found. */
export function installWheel(python, folder) {
  const pip = (...words) =>
    execFileSync(python, ["-m", "pip", ...words, "--quiet", "--no-index", "--no-deps"], { stdio: "pipe" });
  pip("wheel", resolve("python"), "--no-build-isolation", "--wheel-dir", folder);
  pip("install", "bridge-lab", "--find-links", folder, "--target", join(folder, "site"));
  const PATH = [dirname(python), process.env.PATH].join(delimiter);
  return { ...process.env, PATH, PYTHONPATH: join(folder, "site"), PYTHONDONTWRITEBYTECODE: "1" };
}
