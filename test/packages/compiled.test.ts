import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { fence } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { article, projectOn, startRegistry } from "./registry.ts";

const SLOW = { tags: ["slow"] };
const CHANGED = [{ line: 3, message: expect.stringContaining("does not have the digest") }];

describe.skipIf(!installed("cargo", "rustc", "bwrap")).concurrent("crates", () => {
  const using = (dependency, value) =>
    article(
      { dependencies: [dependency], languages: ["rust"] },
      fence("rust", `kettle::STATE; // => "${value}"`),
    );

  test("a build script runs confined, and not at all where it cannot be", async ({ expect }) => {
    const registry = await startRegistry();
    const site = projectOn(registry, { "a.md": using("crate:kettle@1", "false false false") });
    const tries = [
      `std::fs::write(${JSON.stringify(`${site.root}/ran`)}, "").is_ok()`,
      `std::net::TcpStream::connect("${registry.url.replace("http://", "")}").is_ok()`,
      'std::env::var("KETTLE_SECRET").is_ok()',
    ];
    registry.crate("kettle", "1.0.0", {
      "build.rs": `fn main() { println!("cargo:rustc-env=STATE={} {} {}", ${tries.join(", ")}); }`,
      "src/lib.rs": 'pub const STATE: &str = env!("STATE");',
    });
    site.write({ "runpress.config.mjs": 'export default { sandbox: "off" };' });
    const refused = await site.check();
    expect(refused).toMatchObject({
      exit: 2,
      problems: [{ message: expect.stringContaining("build script") }],
    });

    site.write({ "runpress.config.mjs": "export default {};" });
    const { problems, report } = await site.check([], { KETTLE_SECRET: "s3cret" });
    expect(problems).toEqual([]);
    expect([report.articles[0].claims.confirmed, site.has("ran")]).toEqual([1, false]);
  });

  test.skipIf(!installed("rustup"))(
    "a toolchain that the project brings along is never started",
    SLOW,
    async ({ expect }) => {
      const registry = await startRegistry();
      registry.crate("kettle", "1.0.0", { "src/lib.rs": 'pub const STATE: &str = "cold";' });
      const site = projectOn(registry, { "a.md": using("crate:kettle@1", "cold"), "own/lib/empty": "" });
      site.write({ "rust-toolchain.toml": `[toolchain]\npath = ${JSON.stringify(`${site.root}/own`)}\n` });
      for (const name of ["own/bin/cargo", "own/bin/rustc"]) {
        site.write({ [name]: `#!/bin/sh\ntouch "${site.root}/ran"` });
        fs.chmodSync(`${site.root}/${name}`, 0o755);
      }
      expect([(await site.check()).problems, site.has("ran")]).toEqual([[], false]);
    },
  );

  test("a lock is obeyed, and a changed file or an unknown crate is a problem", SLOW, async ({ expect }) => {
    const registry = await startRegistry();
    const source = (value) => ({ "src/lib.rs": `pub const STATE: &str = "${value}";` });
    registry.crate("kettle", "1.0.0", source("cold"));
    const site = projectOn(registry, { "a.md": using("crate:kettle@1", "cold") });
    await site.run(["lock"]);
    registry.crate("kettle", "1.1.0", source("warm"));
    site.forget();
    expect((await site.check()).problems).toEqual([]);

    registry.crate("kettle", "1.0.0", source("cool"));
    site.forget();
    expect((await site.check(["--fresh"])).problems).toMatchObject(CHANGED);
    site.write({ "a.md": using("crate:teapot@1", "cold") });
    expect(await site.check()).toMatchObject({ exit: 1, problems: [{ line: 3 }] });
    registry.before = () => 503;
    expect((await site.check()).exit).toBe(2);
  });
});

describe.skipIf(!installed("go")).concurrent("Go modules", () => {
  test("a lock is obeyed, and a changed file or an unknown module is a problem", SLOW, async ({ expect }) => {
    const registry = await startRegistry();
    const source = (value) => ({ "lid/lid.go": `package lid\n\nconst State = "${value}"\n` });
    const using = (dependency) =>
      article(
        { dependencies: [dependency], languages: ["go"] },
        fence("go", 'import "kettle.test/kettle/lid"', "", 'lid.State // => "cold"'),
      );
    registry.go("kettle.test/kettle", "v1.0.0", source("cold"));
    const site = projectOn(registry, { "a.md": using("go:kettle.test/kettle") });
    await site.run(["lock"]);
    registry.go("kettle.test/kettle", "v1.1.0", source("warm"));
    expect((await site.check()).problems).toEqual([]);

    registry.go("kettle.test/kettle", "v1.0.0", source("cool"));
    site.forgetSets();
    expect((await site.check(["--fresh"])).problems).toMatchObject(CHANGED);
    site.write({ "a.md": using("go:kettle.test/teapot") });
    expect(await site.check()).toMatchObject({ exit: 1, problems: [{ line: 3 }] });
    registry.before = () => 503;
    expect((await site.check()).exit).toBe(2);
  });
});
