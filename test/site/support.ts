import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { chromium, firefox } from "playwright-core";
import { expect, vi } from "vitest";
import { findExecutable } from "../../src/process/executables.ts";
import { project, REPOSITORY } from "../support/project.ts";

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
];
const AXE = path.join(REPOSITORY, "node_modules/axe-core/axe.min.js");
const WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
/** For `expect.poll`. It catches a hang and measures nothing. */
export const PATIENTLY = { timeout: 120_000, interval: 100 };

export function launchBrowser(name = "chromium", options = {}) {
  // Playwright 1.65 and 1.66 send Firefox ESR a BiDi command that it lacks, which is why package.json pins 1.64.
  if (name === "firefox-esr")
    return firefox.launch({ channel: "moz-firefox", executablePath: findExecutable(name) });
  return chromium.launch({ executablePath: findExecutable(name), args: QUIET, ...options });
}

/** A copy of a site in test/fixtures/sites, with more files written over it. */
export function fixtureSite(name, files = {}) {
  const site = project();
  fs.cpSync(path.join(REPOSITORY, "test/fixtures/sites", name), site.root, { recursive: true });
  site.write(files);
  return site;
}

/** Links this checkout and its Astro into a project, as an install would. */
export function linkPackages({ root }) {
  fs.mkdirSync(path.join(root, "node_modules"));
  fs.symlinkSync(REPOSITORY, path.join(root, "node_modules/runpress"));
  for (const name of ["astro", "@astrojs"]) {
    fs.symlinkSync(path.join(REPOSITORY, "node_modules", name), path.join(root, "node_modules", name));
  }
}

export function astroConfig(options, rest = "") {
  return `import runpress from "runpress";
export default { integrations: [runpress(${JSON.stringify(options)})], ${rest} };`;
}

/** Runs Astro's own command. */
export function astro({ root }, ...args) {
  const env = { PATH: process.env.PATH, HOME: process.env.HOME, ASTRO_TELEMETRY_DISABLED: "1" };
  const bin = path.join(REPOSITORY, "node_modules/astro/bin/astro.mjs");
  const child = spawn(process.execPath, [bin, ...args], { cwd: root, env });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      output += text;
    });
  }
  return new Promise((done) => child.on("close", (exit) => done({ exit, output })));
}

/** Vitest's own variables would make Astro behave as if it were the one under test. */
export const OUTSIDE_VITEST = {
  VITEST: undefined,
  NODE_ENV: undefined,
  BASE_URL: undefined,
  MODE: undefined,
  DEV: undefined,
  PROD: undefined,
  SSR: undefined,
};

export async function build(site, args = [], env = {}) {
  const { exit, stdout, stderr } = await site.run(["build", ...args], { ...OUTSIDE_VITEST, ...env });
  return { exit, output: stdout + stderr };
}

/** Starts `dev` or `preview` on a free port. */
export async function serve(site, command, env = {}) {
  const { child, output, ended } = site.start([command, "--port", "0"], { ...OUTSIDE_VITEST, ...env });
  const printed = () => stripVTControlCharacters(output.stdout + output.stderr);
  await vi.waitFor(() => expect(printed()).toMatch(/http:\/\/localhost:\d+/), PATIENTLY);
  const stop = () => {
    child.kill();
    return ended;
  };
  return { origin: /http:\/\/localhost:\d+/.exec(printed())[0], printed, stop };
}

export type Server = Awaited<ReturnType<typeof serve>>;

/** Every file below a folder, with its bytes. */
export function snapshot(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).sort();
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), "base64")]));
}

export async function violations(page) {
  await page.addScriptTag({ path: AXE });
  const report = await page.evaluate((tags) => axe.run({ runOnly: tags, resultTypes: ["violations"] }), WCAG);
  return report.violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
}

export const scrollsSideways = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

/** Types into the search form that is on show, and returns the titles of the pages found. */
export async function search(page, query) {
  await page.fill(".rp-search input", query);
  await page.waitForFunction(
    (wanted) => document.querySelector(".rp-found ol").dataset.query === wanted,
    query,
  );
  return page.locator(".rp-found strong").allTextContents();
}
