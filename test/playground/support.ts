import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { REPOSITORY } from "../support/project.ts";

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript", ".css": "text/css" };

/** The barest static host, on loopback. It knows three types, and notes every request. */
export async function host(folder, base = "") {
  const requests = [];
  let held = { pattern: /(?!)/, until: undefined };
  const server = http.createServer(async ({ url }, response) => {
    requests.push(url);
    if (held.pattern.test(url)) await held.until;
    const name = decodeURIComponent(url.split("?")[0]).replace(/\/$/, "/index.html");
    const file = path.join(folder, name.slice(base.length));
    if (!name.startsWith(`${base}/`) || !fs.existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[path.extname(file)] ?? "application/octet-stream" });
    response.end(fs.readFileSync(file));
  });
  server.on("upgrade", ({ url }, socket) => {
    requests.push(url);
    socket.destroy();
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  const origin = `http://127.0.0.1:${server.address().port}`;
  /** Leaves such requests unanswered until the function that it returns is called. */
  const hold = (pattern) => {
    const { promise, resolve } = Promise.withResolvers();
    held = { pattern, until: promise };
    return resolve;
  };
  return { url: origin + base, requests, hold, stop: () => server.close().closeAllConnections() };
}

export function linkPyodide({ root }) {
  fs.symlinkSync(path.join(REPOSITORY, "node_modules/pyodide"), path.join(root, "node_modules/pyodide"));
}

/** The text of each kind of panel below an element, with a table's cells set apart. */
const panelsIn = (element, selector) =>
  element.evaluate((block, within) => {
    const textOf = (panel) =>
      [...panel.querySelectorAll("samp, tr")]
        .map((part) =>
          part.cells ? [...part.cells].map((cell) => cell.textContent).join("|") : part.textContent,
        )
        .join("\n");
    const panels = [...block.querySelectorAll(within)].map((panel) => [
      panel.classList[1].slice(3),
      textOf(panel),
    ]);
    return Object.fromEntries(panels.filter(([, text]) => text));
  }, selector);

/** Presses an example's Edit button. `block` is its figure, or what follows another highlighter's code. */
export async function edit(page, block) {
  await block.locator(".rp-try").click();
  await block.locator(".rp-run").waitFor();
  const finished = async () => {
    await block.locator('.rp-yours[aria-busy="false"]').waitFor({ timeout: 120_000 });
    return panelsIn(block, ".rp-yours .rp-output");
  };
  const type = async (code) => {
    await page.keyboard.press("Control+a");
    // Playwright imitates `insertText` in Firefox, and leaves an empty line in place of several that are selected.
    if (page.context().browser().browserType().name() !== "chromium") await page.keyboard.press("Delete");
    await page.keyboard.insertText(code);
  };
  return {
    finished,
    type,
    /** Where versions differ, the newest comes last and is nearest to the browser's. */
    verified: () => panelsIn(block, ":is(:scope, :scope > .rp-version:last-child) > .rp-output"),
    /** Runs the code as it stands, or else this code in its place. */
    async run(code) {
      if (code !== undefined)
        await block
          .locator(".cm-content")
          .focus()
          .then(() => type(code));
      await block.getByRole("button", { name: "Run" }).click();
      return finished();
    },
  };
}

/** The verified output that stands apart from its code, in the place of a pin or a pasted result. */
function distantPanels(figure) {
  const blocks = [...document.querySelectorAll(".rp-example")];
  const later = blocks.slice(blocks.indexOf(figure) + 1);
  const end = later.findIndex((each) => each.matches("figure"));
  for (const each of end < 0 ? later : later.slice(0, end)) figure.append(...each.children);
}

/** Runs an example unchanged. Returns what the reader got and what the build got, in one shape. */
export async function bothOutputs(page, block) {
  await block.evaluate(distantPanels);
  const transcript = await block.evaluate(
    (figure) => figure.querySelector(".rp-prompt") && figure.querySelector(".rp-code").textContent,
  );
  const editor = await edit(page, block);
  const { values: _, ...got } = await editor.run();
  if (got.expected) got.expected = got.expected.replace(/^Line \d+: /, "");
  const wanted = await editor.verified();
  // A `quiet` query has its verified row in a comment.
  const [, row] = /-- => (.*)$/.exec(await block.locator(".cm-content").innerText()) ?? [];
  if (row && !wanted.stdout) return { got: got.stdout.split("\n").at(-1).replaceAll("|", ", "), wanted: row };
  if (!transcript) return { got, wanted };
  // The reader's line takes the place of a traceback's heading.
  const tidy = (text) =>
    text
      .replace(/^Line \d+: |^Traceback.*\n {2}File.*\n/gm, "")
      .replace(/\n+/g, "\n")
      .trim();
  return { got: tidy(got.stdout), wanted: tidy(transcript) };
}
