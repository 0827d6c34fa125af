import { expect, test } from "vitest";
import { inVersionRange, isVersionRange } from "../../../src/config/versions.ts";
import { loadEcosystem, splitPrefix } from "../../../src/packages/table.ts";

async function reformat(entry) {
  const { ecosystem, text } = splitPrefix(entry);
  const { parse, format } = await loadEcosystem(ecosystem);
  return format(parse(text));
}

test.for([
  ["npm:@types/ms@^2", "@types/ms@^2"],
  ["npm:zod@>=3 <5", "zod@>=3 <5"],
  ["npm:zod@next", "zod@next"],
  ["pypi:Typing_Extensions >= 4, <5", "typing-extensions>=4,<5"],
  ["pypi:httpx[socks, http2]", "httpx[http2,socks]"],
  ["pypi:six@1.16.0", "six==1.16.0"],
  ['pypi:tomli; python_version < "3.11"', 'tomli ; python_version < "3.11"'],
  ["crate:serde@1[derive]", "serde[derive]@1"],
  ["crate:rand@>=0.8, <0.10", "rand@>=0.8, <0.10"],
  ["go:kettle.test/lid/v2@2.1.0", "kettle.test/lid/v2@v2.1.0"],
])("%s is read as %s", async ([entry, formatted]) => {
  expect(await reformat(entry)).toBe(formatted);
});

test.for([
  ...[
    "a@file:../a",
    "a@../a",
    "a@a.tgz",
    "a@1.0.0-a.tgz",
    "someone/a",
    "a@someone/a",
    "a@npm:b",
    "-g",
    "a@.",
  ].map((each) => `npm:${each}`),
  ...[
    "a @ file:///a",
    "./a",
    "-e a",
    "a.whl",
    "a.tar.gz",
    "a\n--index-url b",
    "a; os_name --pre",
    "a --pre",
  ].map((each) => `pypi:${each}`),
  ...['a@1", path = "b', "../a", "a@git"].map((each) => `crate:${each}`),
  ...["./a", "toolchain@v1", "kettle.test/a@main", "kettle.test/a@0123abc", "kettle.test/../a", "-x.y"].map(
    (each) => `go:${each}`,
  ),
])("%j is refused", async (entry) => {
  await expect(reformat(entry)).rejects.toThrow("registry package");
});

test.for([
  ["crate", "0.8.6", "0.8.5", true],
  ["crate", "0.9.0", "0.8", false],
  ["crate", "0.8.6", "=0.8.5", false],
  ["crate", "0.9.1", ">=0.8, <0.10", true],
  ["go", "v1.60.0", "v1.6", false],
  ["go", "v2.0.0+incompatible", "v2.0.0", true],
  ["pypi", "2.2.3", "~=2.1", true],
  ["npm", "2.2.0", "2.1", false],
])("in %s, whether %s satisfies %s is %s", async ([id, version, range, holds]) => {
  expect((await loadEcosystem(id)).satisfies(version, range)).toBe(holds);
});

test.for([
  ["3.9", ">=3.10", false],
  ["3.10", ">=3.10", true],
  ["3.9.18", "<=3.9", true],
  ["3.9.18", ">3.9", false],
  ["3.12", ">=3.12.1", true],
  ["3.12", "<3.12.0", false],
  ["3.12", ">=3.10, !=3.12", false],
  ["22", "<20 || 22.x", true],
])("whether a block on %s is within versions=%j is %s", ([version, range, holds]) => {
  expect([isVersionRange(range), inVersionRange(version, range)]).toEqual([true, holds]);
});

test.for(["", "new", "=>3.10", ">=3.10,", "~=3.10"])("versions=%j is no range", (range) => {
  expect(isVersionRange(range)).toBe(false);
});
