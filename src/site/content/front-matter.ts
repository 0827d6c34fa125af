import { z } from "zod";
import type { Article, Problem } from "../../article/article.ts";
import { positionOfKey } from "../../article/read.ts";
import { type Complaint, complaintsOf } from "../../config/validate.ts";
import { suggest } from "../../suggest.ts";
import { parseDay } from "./dates.ts";

const text = z
  .union([z.string(), z.number()], { error: "expected text; put it in quotes" })
  .transform((value) => String(value).trim());

const day = text.transform((written, context) => {
  const parsed = parseDay(written);
  if ("day" in parsed) return parsed.day;
  context.addIssue(`${parsed.refusal}. Write it as year-month-day, like 2010-01-30`);
  return z.NEVER;
});

const listOf = <Item extends z.ZodType>(item: Item, split: (value: string) => string[]) =>
  z.preprocess((value) => (typeof value === "string" ? split(value) : [value].flat()), z.array(item));

const person = z.preprocess((value) => (value as { name?: unknown } | null)?.name ?? value, text);
const number = z.preprocess(
  (value) => (typeof value === "string" ? Number(value) : value),
  z.number("expected a number"),
);
/** YAML 1.1 read `yes` and `no` as booleans, and people still write them. */
const flag = z.union([z.boolean(), z.stringbool()], { error: "expected true or false" });

const schema = z
  .object({
    title: text,
    description: text,
    slug: text,
    date: day,
    updated: day,
    author: listOf(person, (name) => [name]),
    tags: listOf(text, (tags) => tags.split(",")),
    difficulty: z.preprocess(
      (level) => String(level).toLowerCase(),
      z.enum(["beginner", "intermediate", "advanced"]),
    ),
    series: z.preprocess(
      (value) => (typeof value === "string" ? { name: value } : value),
      z.strictObject({ name: text, order: number.optional() }),
    ),
    order: number,
    draft: flag,
    corrections: z.array(z.strictObject({ date: day, note: text })),
  })
  .partial();

export type Meta = z.output<typeof schema>;

/** What other generators call the same things. */
const ALIASES = new Map(
  Object.entries({
    description: ["summary", "excerpt"],
    date: ["pubDate", "publishDate", "published"],
    updated: ["updatedDate", "lastmod", "lastUpdated", "modified"],
    author: ["authors"],
    tags: ["tag", "categories"],
    order: ["weight", "sidebar_position"],
  }).flatMap(([key, aliases]) => aliases.map((alias) => [alias, key] as const)),
);
const KEYS = [...Object.keys(schema.shape), "examples"];

/** The settings under our own names, and the name that the author used for each. */
function normalize(data: Record<string, unknown>): {
  values: Record<string, unknown>;
  written: Map<unknown, string>;
} {
  const values: Record<string, unknown> = {};
  const written = new Map<unknown, string>();
  for (const [name, value] of Object.entries(data)) {
    const isSwitch = name === "published" && typeof value === "boolean";
    const key = isSwitch ? "draft" : (ALIASES.get(name) ?? name);
    if (value === null || value === "" || !KEYS.includes(key) || (key !== name && key in data)) continue;
    values[key] = isSwitch ? !value : value;
    written.set(key, name);
  }
  return { values, written };
}

/** Other keys are the author's own business, but a near miss would silently publish a draft or lose a date. */
function misspellings(data: Record<string, unknown>): Complaint[] {
  return Object.keys(data).flatMap((key) => {
    const meant = KEYS.includes(key) || ALIASES.has(key) ? undefined : suggest(key, KEYS, 1);
    if (!meant || meant in data || meant === "examples") return [];
    return { path: [key], message: `unknown key \`${key}\``, hint: `Did you mean \`${meant}\`?` };
  });
}

function problemOf(article: Article, { path, message, hint }: Complaint): Problem {
  const at = positionOfKey(article, path);
  return { kind: "article", file: article.file, ...at, message: `front matter: ${message}`, hint };
}

/** The keys that are sound, and a problem for each that is not. */
export function readMeta(article: Article): { meta: Meta; problems: Problem[] } {
  const { values, written } = normalize(article.frontMatter.data);
  const { error } = schema.safeParse(values);
  const faults = error ? complaintsOf(schema, error) : [];
  for (const { path } of faults) delete values[String(path[0])];
  const meta = schema.parse(values);
  if (meta.date && meta.updated && meta.updated < meta.date) {
    faults.push({ path: ["updated"], message: `\`updated\` is before \`date\`, which is ${meta.date}` });
  }
  const asWritten = faults.map((fault) => ({
    ...fault,
    path: fault.path.with(0, written.get(fault.path[0]) ?? ""),
  }));
  const complaints = [...asWritten, ...misspellings(article.frontMatter.data)];
  return { meta, problems: complaints.map((complaint) => problemOf(article, complaint)) };
}
