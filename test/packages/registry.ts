// A registry on loopback that speaks to npm, pip, uv, cargo and go, with packages that the tests make up.
import { createHash } from "node:crypto";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { afterAll } from "vitest";
import { findExecutable } from "../../src/process/executables.ts";
import { project } from "../support/project.ts";

const hash = (algorithm, bytes, encoding = "hex") => createHash(algorithm).update(bytes).digest(encoding);
const under = (folder, files) =>
  Object.entries(files).map(([name, text]) => [folder + name, Buffer.from(text)]);
const zip = (folder, files) =>
  Buffer.from(zipSync(Object.fromEntries(under(folder, files)), { mtime: "2020-01-02" }));

function tarball(folder, files) {
  const members = under(folder, files).flatMap(([name, bytes]) => {
    const header = Buffer.alloc(512);
    const size = bytes.length.toString(8).padStart(11, "0");
    const fields = {
      0: name,
      100: "0000755",
      108: "0000000",
      116: "0000000",
      124: size,
      136: "14000000000",
      148: "        0",
      257: "ustar\u000000",
    };
    for (const [offset, text] of Object.entries(fields)) header.write(text, Number(offset));
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    return [header, bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return gzipSync(Buffer.concat([...members, Buffer.alloc(1024)]));
}

const servers = [];
afterAll(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

export async function startRegistry() {
  const routes = new Map();
  const lists = new Map();
  const add = (key, item) => lists.set(key, [...(lists.get(key) ?? []), item]).get(key);
  const registry = {
    /** The paths that were asked for. */
    requests: [],
    /** May return a status to answer with, or a promise that holds the answer back. */
    before: () => {},
    routes,
  };
  const server = http.createServer(async (request, response) => {
    const route = decodeURIComponent(request.url);
    registry.requests.push(route);
    const body = routes.get(route);
    const status = (await registry.before(route)) ?? (body ? 200 : 404);
    const type = route.startsWith("/simple/") ? "text/html" : "application/json";
    response
      .writeHead(status, { "content-type": type, "cache-control": "no-store" })
      .end(status === 200 ? body : "");
  });
  servers.push(server);
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  const url = `http://127.0.0.1:${server.address().port}`;
  routes.set("/crates/config.json", JSON.stringify({ dl: `${url}/crate-files` }));

  const pypiFile = (name, file, bytes) => {
    routes.set(`/files/${file}`, bytes);
    const links = add(`pypi ${name}`, [
      file,
      `<a href="/files/${file}#sha256=${hash("sha256", bytes)}">${file}</a>`,
    ]);
    routes.set(`/simple/${name}/`, `<!DOCTYPE html>${[...new Map(links).values()].join("\n")}`);
    return `${url}/files/${file}`;
  };
  return Object.assign(registry, {
    url,
    npm(name, version, files, fields = {}) {
      const manifest = { name, version, ...fields };
      const bytes = tarball("package/", { "package.json": JSON.stringify(manifest), ...files });
      const file = `/npm/${name}/-/${name}-${version}.tgz`;
      routes.set(file, bytes);
      const dist = { tarball: url + file, integrity: `sha512-${hash("sha512", bytes, "base64")}` };
      const versions = Object.fromEntries(add(`npm ${name}`, [version, { ...manifest, dist }]));
      routes.set(`/npm/${name}`, JSON.stringify({ name, "dist-tags": { latest: version }, versions }));
      return url + file;
    },
    wheel(name, version, files, requires = []) {
      const info = `${name}-${version}.dist-info`;
      const fields = ["Metadata-Version: 2.1", `Name: ${name}`, `Version: ${version}`];
      const members = {
        ...files,
        [`${info}/METADATA`]: [...fields, ...requires.map((each) => `Requires-Dist: ${each}`), ""].join("\n"),
        [`${info}/WHEEL`]: "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
      };
      const record = [...Object.keys(members), `${info}/RECORD`].map((file) => `${file},,\n`).join("");
      return pypiFile(
        name,
        `${name}-${version}-py3-none-any.whl`,
        zip("", { ...members, [`${info}/RECORD`]: record }),
      );
    },
    sdist: (name, version, files) =>
      pypiFile(name, `${name}-${version}.tar.gz`, tarball(`${name}-${version}/`, files)),
    crate(name, version, files) {
      const manifest = `[package]\nname = "${name}"\nversion = "${version}"\nedition = "2021"\n`;
      const bytes = tarball(`${name}-${version}/`, { "Cargo.toml": manifest, ...files });
      routes.set(`/crate-files/${name}/${version}/download`, bytes);
      const entry = {
        name,
        vers: version,
        deps: [],
        features: {},
        cksum: hash("sha256", bytes),
        yanked: false,
      };
      const lines = new Map(add(`crate ${name}`, [version, JSON.stringify(entry)])).values();
      routes.set(`/crates/${name.slice(0, 2)}/${name.slice(2, 4)}/${name}`, [...lines].join("\n"));
    },
    go(module, version, files) {
      const [base, manifest] = [`/go/${module}/@v/`, `module ${module}\n\ngo 1.19\n`];
      routes.set(`${base}list`, add(`go ${module}`, version).join("\n"));
      routes.set(`${base}${version}.info`, JSON.stringify({ Version: version }));
      routes.set(`${base}${version}.mod`, manifest);
      routes.set(`${base}${version}.zip`, zip(`${module}@${version}/`, { "go.mod": manifest, ...files }));
    },
  });
}

/** A project whose installers know only this registry, with a store and installers' caches of its own. */
export function projectOn({ url }, files, { installer } = {}) {
  const site = project(files);
  const home = path.join(site.root, "../home");
  const forget = () => {
    fs.rmSync(home, { recursive: true, force: true });
    fs.mkdirSync(path.join(home, "cargo"), { recursive: true });
    const mirror = `[source.crates-io]\nreplace-with = "own"\n[source.own]\nregistry = "sparse+${url}/crates/"\n`;
    fs.writeFileSync(path.join(home, "cargo/config.toml"), mirror);
  };
  forget();
  const folders = process.env.PATH.split(path.delimiter);
  const env = {
    PATH: folders
      .filter((each) => installer !== "pip" || !findExecutable(path.join(each, "uv")))
      .join(path.delimiter),
    XDG_CACHE_HOME: home,
    npm_config_registry: `${url}/npm/`,
    npm_config_cache: path.join(home, "npm"),
    npm_config_fetch_retries: "0",
    PIP_CONFIG_FILE: "/dev/null",
    PIP_INDEX_URL: `${url}/simple/`,
    PIP_EXTRA_INDEX_URL: undefined,
    PIP_FIND_LINKS: undefined,
    PIP_RETRIES: "0",
    UV_NO_CONFIG: "1",
    UV_DEFAULT_INDEX: `${url}/simple/`,
    UV_HTTP_RETRIES: "0",
    CARGO_HOME: path.join(home, "cargo"),
    CARGO_NET_RETRY: "0",
    GOPROXY: `${url}/go,direct`,
    GOSUMDB: "off",
    GOMODCACHE: path.join(home, "go"),
  };
  const store = path.join(home, "runpress/packages");
  return {
    ...site,
    store,
    sets: () => (fs.existsSync(store) ? fs.readdirSync(store) : []),
    /** Empties the store and the installers' caches, as on another machine. */
    forget,
    forgetSets: () => fs.rmSync(store, { recursive: true }),
    has: (name) => fs.existsSync(path.join(site.root, name)),
    lock: (article) => JSON.parse(site.read(`locks/${article}.json`)),
    ...Object.fromEntries(
      ["start", "run", "check"].map((name) => [
        name,
        (args = [], more = {}) => site[name](args, { ...env, ...more }),
      ]),
    ),
  };
}

/** An article with these settings under `examples:`, one line each, from line 3 on. */
export const article = (settings, ...blocks) =>
  [
    "---",
    "examples:",
    ...Object.entries(settings).map(([key, value]) => `  ${key}: ${JSON.stringify(value)}`),
    "---",
    ...blocks,
  ].join("\n");
