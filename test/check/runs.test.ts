import net from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { config } from "../support/path.ts";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";

/** Checks an example that first connects to a server of the test's, which counts its runs. */
async function counted(name, connect, lines) {
  let runs = 0;
  const server = net.createServer((socket) => socket.end(String(++runs)));
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  onTestFinished(() => void server.close());
  const site = project({
    ...config({ allow: [{ network: true }] }),
    "a.md": fence(name, connect(server.address().port), ...lines),
  });
  const { report, examples } = await site.check();
  return { runs, claims: report.articles[0].claims, stdout: examples[0].stdout };
}

const fromNode = (port) =>
  `const run = Number((await (await import("node:net")).connect(${port}, "127.0.0.1").toArray()).join(""));`;
const fromPython = (port) =>
  `import socket; run = int(socket.create_connection(("127.0.0.1", ${port})).recv(9))`;

test("a scope of ordinary claims runs once, however many of them throw", async () => {
  const claims = [
    "console.log(run); // Output: 1",
    "[run]; // -> [1]",
    'console.log("a", run); // a 1',
    "try {\n  null.size; // Throws TypeError\n} catch {}",
  ];
  expect(
    await counted("js", fromNode, [...claims, ...Array(60).fill("null.size; // => throws TypeError")]),
  ).toEqual({
    runs: 1,
    claims: { confirmed: 64, refuted: 0, unconfirmed: 0 },
    stdout: "1\na 1\n",
  });
});

test.skipIf(!installed("python3"))("the same in Python", async () => {
  const claims = [
    "print(run)\n#> 1",
    "{run: [run]}  # Returns {1: [1]}",
    ...Array(60).fill("1 / 0  # raises ZeroDivisionError"),
  ];
  expect(await counted("python", fromPython, claims)).toMatchObject({ runs: 1, claims: { confirmed: 62 } });
});

test("what only a later run would print is not confirmed", async () => {
  const { claims, stdout } = await counted("js", fromNode, ["console.log(run); // Output: 2"]);
  expect({ claims, stdout }).toEqual({ claims: { confirmed: 0, refuted: 0, unconfirmed: 1 }, stdout: "1\n" });
});
