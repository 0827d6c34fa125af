// Stands in for `npm install` in a project. The packages are there already, so it only adds them to package.json.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const args = process.argv.slice(2);
const manifest = fs.existsSync("package.json") ? JSON.parse(fs.readFileSync("package.json", "utf8")) : {};
const folders = createRequire(path.resolve("package.json")).resolve.paths("any") ?? [];
/** @param {string[]} options */
const has = (...options) => options.some((option) => args.includes(option));

/** @param {string} name */
function versionOf(name) {
  const file = folders.map((folder) => path.join(folder, name, "package.json")).find(fs.existsSync);
  if (file) return JSON.parse(fs.readFileSync(file, "utf8")).version;
  console.error(
    `npm error: ${name} was not fetched. Name it in an \`npm install\` command, or under \`dependencies\`.`,
  );
  process.exit(1);
}

const named = args.filter((arg) => !arg.startsWith("-")).map((arg) => arg.replace(/(?<=.)@.*/, ""));
const field = has("-D", "--save-dev") ? "devDependencies" : "dependencies";
for (const name of Object.keys({ ...manifest.dependencies, ...manifest.devDependencies })) versionOf(name);
for (const name of named) {
  const entries = Object.entries({
    ...manifest[field],
    [name]: (has("-E", "--save-exact") ? "" : "^") + versionOf(name),
  });
  manifest[field] = Object.fromEntries(entries.sort(([a], [b]) => a.localeCompare(b, "en")));
}
if (named.length && !has("-g", "--global", "--no-save"))
  fs.writeFileSync("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
