import fs from "node:fs";
import path from "node:path";
import { isArticleName } from "../article/find.ts";
import { UsageError } from "../errors.ts";
import { inertLine } from "../report/style.ts";
import { pathOf, slugOf } from "../site/content/slug.ts";
import { parseOptions } from "./options.ts";
import { create, fill, today } from "./scaffold.ts";

const POSTS = "content/posts";

/** A post that is already at this address, under whatever name. */
function rivalOf(file: string): string | undefined {
  const names = fs.existsSync(POSTS) ? fs.readdirSync(POSTS, { recursive: true, encoding: "utf8" }) : [];
  const posts = names.filter(isArticleName).map((name) => `${POSTS}/${name.split(path.sep).join("/")}`);
  return posts.find((post) => pathOf(post) === pathOf(file));
}

export async function run(args: string[]): Promise<number> {
  const title = parseOptions("new", args, {}, Infinity).positionals.join(" ").replace(/\s+/g, " ").trim();
  if (!title) throw new UsageError("a post needs a title", 'Write `runpress new "Closures in Groovy"`.');
  const slug = slugOf(title);
  // A file of either name would stand for its folder.
  const file = `${POSTS}/${/^(index|readme)$/.test(slug) ? `${slug}-post` : slug}.mdx`;
  const template = fs.readFileSync(path.join(import.meta.dirname, "new-post.mdx"), "utf8");
  const rival = rivalOf(file);
  // A JSON string is a YAML string.
  if (rival || !create(file, fill(template, { TITLE: JSON.stringify(title), DATE: today() }))) {
    throw new UsageError(`${rival ?? file} already exists`, "Edit that post, or choose another title.");
  }
  process.stdout.write(`Created ${inertLine(file)}. \`runpress dev\` shows it as you write.\n`);
  return 0;
}
