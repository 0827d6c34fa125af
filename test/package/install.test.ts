// Runpress as a new user gets it: installed by npm, outside this checkout, under a path with a space.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { publint } from "publint";
import { beforeAll, describe, expect, test } from "vitest";
import { fence, project, REPOSITORY } from "../support/project.ts";
import { installed } from "../support/tools.ts";
import { edit, host } from "../playground/support.ts";
import { launchBrowser, OUTSIDE_VITEST, search, serve } from "../site/support.ts";

const isOurs = (text) => text.startsWith(REPOSITORY);
/** Only Node is taken from this checkout. A user has none of its other tools. */
const ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !name.startsWith("npm_") || /^npm_config_(registry|cache|cafile|.*proxy)$/.test(name),
    ),
  ),
  ...OUTSIDE_VITEST,
  PATH: [
    path.dirname(process.execPath),
    ...process.env.PATH.split(path.delimiter).filter((each) => !isOurs(each)),
  ].join(path.delimiter),
  ASTRO_TELEMETRY_DISABLED: "1",
  GITHUB_ACTIONS: undefined,
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_yes: "false",
};

async function sh(cwd, command, ...args) {
  return (await promisify(execFile)(command, args, { cwd, env: ENVIRONMENT, maxBuffer: 2 ** 26 })).stdout;
}

/** The working tree as a git repository of its own, so that uncommitted work is what is tried. */
async function repositoryCopy() {
  const { root } = project();
  const names = await sh(REPOSITORY, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const name of names.split("\0").filter((each) => each && fs.existsSync(path.join(REPOSITORY, each)))) {
    fs.cpSync(path.join(REPOSITORY, name), path.join(root, name));
  }
  const repository = path.join(root, "../runpress");
  fs.renameSync(root, repository);
  await sh(repository, "git", "init", "--quiet");
  await sh(repository, "git", "add", "--all");
  await sh(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "--quiet",
    "--message=test",
  );
  return repository;
}

let packed: Promise<string> | undefined;
function tarball() {
  packed ??= (async () => {
    const { root } = project();
    await sh(REPOSITORY, "npm", "pack", "--pack-destination", root);
    return path.join(root, fs.readdirSync(root)[0]);
  })();
  return packed;
}

test("the package is compiled code and drivers, and nothing of this site", async () => {
  const files = (await sh(".", "tar", "-tzf", await tarball()))
    .trim()
    .split("\n")
    .map((name) => name.replace("package/", ""));
  expect(files.filter((name) => !/^(lib|bin)\//.test(name)).sort()).toEqual([
    "LICENSE",
    "README.md",
    "content/docs/security.md",
    "package.json",
  ]);
  expect(files.filter((name) => /(?<!\.d)\.ts$|\.pyc$/.test(name))).toEqual([]);
  for (const ending of ["api.d.ts", ".java", ".py", ".rb", ".sh", ".astro", "site.yml"]) {
    expect(
      files.some((name) => name.endsWith(ending)),
      ending,
    ).toBe(true);
  }
  const { messages } = await publint({
    pack: { tarball: new Uint8Array(fs.readFileSync(await tarball())).buffer },
    strict: true,
  });
  expect(messages).toEqual([]);
  // npm warns of each of these, in every install from a tarball or from git.
  const { scripts } = JSON.parse(await sh(".", "tar", "-xzOf", await tarball(), "package/package.json"));
  expect(Object.keys(scripts).filter((name) => /^(prepare|(pre|post)?install)$/.test(name))).toEqual([]);
});

const whereAble = describe.skipIf(!installed("git", "chromium"));
whereAble("installed from a tarball", { tags: "slow" }, () => testInstalled(tarball));
whereAble("installed from a git URL", { tags: "slow" }, () =>
  testInstalled(async () => `git+file://${await repositoryCopy()}`),
);

function testInstalled(locate) {
  // One install serves the repository and the two existing sites, which are folders in it.
  const repository = project({
    "package.json": JSON.stringify({
      name: "shout",
      type: "module",
      exports: { types: "./index.d.ts", default: "./index.js" },
    }),
    "index.js": "export const shout = (text) => text.toUpperCase();",
    "index.d.ts": "export declare function shout(text: string): string;",
    "README.md": fence("ts", 'import { shout } from "shout";', 'shout("hi"); // => "HI"'),
    "docs/wrong.md": fence("ts", 'import { shout } from "shout";', "shout(1);"),
  });
  const npx = (folder, ...args) => sh(path.join(repository.root, folder), "npx", "--no-install", ...args);
  const fixture = (name) => path.join(REPOSITORY, "test/fixtures/sites", name);

  let source = "";

  beforeAll(async () => {
    source = await locate();
    await sh(repository.root, "npm", "install", "--save-dev", source);
  });

  test("it checks a repository that has no site", async () => {
    expect(await npx(".", "runpress", "check", "README.md")).toContain("1 passed");
    await expect(npx(".", "runpress", "check", "README.md", "docs/")).rejects.toMatchObject({
      code: 1,
      stdout: expect.stringContaining("docs/wrong.md:3:7"),
    });
  });

  test("its API works from a script, and has types", async () => {
    repository.write({
      "script.ts": `import { check, defineConfig, type Report } from "runpress/api";
const report: Report = await check("README.md");
// @ts-expect-error: the key is misspelt
defineConfig({ limit: {} });
console.log(report.articles[0]?.examples[0]?.status);`,
    });
    await npx(".", "tsc", "--noEmit", "--strict", "--module", "nodenext", "--types", "node", "script.ts");
    expect(await sh(repository.root, "node", "script.ts")).toBe("passed\n");
  });

  test.for([
    ["astro-blog", "blog/markdown", "src/content/blog/broken.md", "own-theme"],
    ["starlight", "guides/tabs", "src/content/docs/broken.md", "starlight-tabs"],
  ])(
    "it verifies the existing site %s, which keeps its theme",
    { tags: "slow" },
    async ([name, page, broken, theme]) => {
      const { dependencies } = JSON.parse(fs.readFileSync(path.join(fixture(name), "package.json"), "utf8"));
      const others = Object.entries(dependencies).map((entry) => entry.join("@"));
      await sh(repository.root, "npm", "install", "--save-dev", ...others);
      fs.cpSync(fixture(name), path.join(repository.root, name), { recursive: true });
      await npx(name, "astro", "build");
      const html = repository.read(`${name}/dist/${page}/index.html`);
      expect(html).toContain(theme);
      expect(html).toContain("<samp>");
      repository.write({ [`${name}/${broken}`]: `---\ntitle: Broken\n---\n${fence("js", "null.x;")}` });
      await expect(npx(name, "astro", "build")).rejects.toMatchObject({ code: 1 });
      expect(repository.read(`${name}/dist/${page}/index.html`)).toBe(html);
    },
  );

  test("its playground works in the Starlight site", { tags: "slow" }, async () => {
    const [server, browser] = await Promise.all([
      host(path.join(repository.root, "starlight/dist")),
      launchBrowser(),
    ]);
    try {
      const page = await browser.newPage();
      await page.goto(`${server.url}/`);
      const editor = await edit(page, page.locator(".rp-appendix").first());
      expect(await page.locator(".expressive-code .cm-content").count()).toBe(1);
      expect(await editor.run()).toEqual({ stdout: "The answer is 42" });
    } finally {
      server.stop();
      await browser.close();
    }
  });

  test("`init` makes a site that installs, builds and searches with no edits", async () => {
    const blog = project();
    await npx(".", "runpress", "init", blog.root);
    const { dependencies } = JSON.parse(blog.read("package.json"));
    if (source.startsWith("git+")) {
      // npm would clone and compile the same commit again, which takes a minute and shows nothing new.
      expect(dependencies.runpress).toContain(source);
      fs.symlinkSync(path.join(repository.root, "node_modules"), path.join(blog.root, "node_modules"));
    } else {
      expect(dependencies.runpress).toMatch(/^file:vendor\//);
      await sh(blog.root, "npm", "install");
    }
    await sh(blog.root, "npm", "run", "build");
    expect(blog.read(".github/workflows/site.yml")).toContain("--shard");
    expect(blog.read(".gitignore")).toContain("node_modules");

    const [server, browser] = await Promise.all([serve(blog, "preview"), launchBrowser()]);
    try {
      const page = await browser.newPage();
      await page.goto(`${server.origin}/posts/first-post/`);
      expect(await page.locator("samp").first().textContent()).toBe("Total: 750");
      expect(await (await edit(page, page.locator("figure").first())).run()).toEqual({
        stdout: "Total: 750",
      });
      await page.goto(`${server.origin}/search/`);
      expect(await search(page, "prices")).toEqual(["A first post"]);
    } finally {
      await Promise.all([server.stop(), browser.close()]);
    }
  });
}
