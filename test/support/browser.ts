import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright";

/** WebGPU on the software adapter. With fewer flags compute works, but presenting a canvas loses the device. */
export const WEBGPU_FLAGS = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-angle=swiftshader",
];

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

function installedBrowser() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => COMMANDS.map((name) => join(folder, name)));
  const onWindows = [process.env.PROGRAMFILES, process.env["PROGRAMFILES(X86)"], process.env.LOCALAPPDATA].map(
    (folder) => `${folder}\\Google\\Chrome\\Application\\chrome.exe`,
  );
  const onMac = ["Google Chrome", "Chromium"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);
  return [...onPath, ...onMac, ...onWindows, chromium.executablePath()].find((path) => existsSync(path));
}

/** The Chromium inside an npm package, with the libraries and fonts that a bare Linux machine lacks. */
async function packagedBrowser() {
  const { default: packaged } = await import("@sparticuz/chromium");
  const executablePath = await packaged.executablePath();
  const entry = import.meta.resolve("@sparticuz/chromium");
  // The package unpacks its libraries by itself only on AWS Lambda.
  const { inflate } = await import(new URL("lambdafs.js", entry).href);
  const libraries = join(await inflate(fileURLToPath(new URL("../../bin/al2023.tar.br", entry))), "lib");
  return {
    executablePath,
    env: { ...process.env, LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH: join(tmpdir(), "fonts") },
  };
}

/** Playwright's launch options for the browser named in CHROME_PATH, or an installed one, or one obtained now. */
export async function findBrowser() {
  const named = process.env.CHROME_PATH;
  if (named && !existsSync(named))
    throw new Error(`CHROME_PATH is ${named}, which does not exist. Correct or unset it.`);
  const executablePath = named || installedBrowser();
  if (executablePath) return { executablePath };
  if (process.platform === "linux" && process.arch === "x64") return packagedBrowser();
  execFileSync("npx", ["playwright", "install", "--no-shell", "chromium"], { stdio: "inherit", shell: true });
  return { executablePath: chromium.executablePath() };
}
