export interface Command {
  /** What follows the command's name. */
  usage?: string;
  summary: string;
  options?: Record<string, string>;
  /** Loaded only when it is run, so that `check` never pays for Astro. */
  load(): Promise<{ run(args: string[]): Promise<number> }>;
}

const SERVER_OPTIONS = {
  "--port <number>": "The port to listen on (default: 4321)",
  "--host <address>": "The address to listen on (default: loopback only)",
};

const LANGUAGES = { "--languages <names>": "Also run these of rust,go,c,cpp" };

const STRICT = { "--strict": "Fail on warnings too" };

export const COMMANDS: Record<string, Command> = {
  check: {
    usage: "[paths]",
    summary: "Verify the examples in Markdown and MDX files (default: content/, else this folder)",
    options: {
      "--json": "Print the report as JSON, and nothing else, on standard output",
      "--fresh": "Ignore the cache and records",
      ...STRICT,
      ...LANGUAGES,
      "--site": "Also report the links, front matter and the like that a build would refuse",
      "--update": "Rewrite the claims that are refuted",
      "--latest": "Run on the newest packages and toolchains, write nothing, and say what no longer holds",
      "--watch": "Verify again whenever an article or a file that it uses is saved",
      "--shard <i/n>": "Verify only the i-th of n even parts",
    },
    load: () => import("./check.ts"),
  },
  build: {
    summary: "Verify the articles and build the site into dist/",
    options: { "--fresh": "Ignore the cache and records", ...STRICT, ...LANGUAGES },
    load: () => import("./build.ts"),
  },
  dev: {
    summary: "Serve the site, and verify each article as it is saved",
    options: { ...SERVER_OPTIONS, ...LANGUAGES },
    load: () => import("./dev.ts"),
  },
  preview: { summary: "Serve the built site", options: SERVER_OPTIONS, load: () => import("./preview.ts") },
  init: { usage: "[folder]", summary: "Start a new site", load: () => import("./init.ts") },
  new: { usage: '"Title"', summary: "Start a post in content/posts/", load: () => import("./new.ts") },
  import: {
    usage: "<file or folder>",
    summary: "Bring in a blog from WordPress, Blogger, Jekyll or Hugo",
    options: {
      "--language <name>": "The language of code for which the source names none",
      "--media <folder>": "WordPress's uploads or Takeout's albums, for the images",
    },
    load: () => import("./import.ts"),
  },
  adopt: {
    usage: "[paths]",
    summary: "Mark the examples that cannot compile or run, so that an old archive builds",
    options: { "--dry-run": "Say what would be marked, and write nothing", ...LANGUAGES },
    load: () => import("./adopt.ts"),
  },
  record: {
    usage: "[paths]",
    summary: "Run the examples and keep their results in records/, for machines without the toolchains",
    options: {
      "--check": "Write nothing, and fail if a record is missing or stale",
      ...STRICT,
      ...LANGUAGES,
      "--shard <i/n>": "Take only the i-th of n even parts",
    },
    load: () => import("./record.ts"),
  },
  lock: {
    usage: "[paths]",
    summary: "Keep the versions of each article's packages in locks/, without running its examples",
    options: { "--update": "Move the locks to the newest versions that the articles allow" },
    load: () => import("./lock.ts"),
  },
  doctor: {
    summary: "List the toolchains, their versions and the confinement in force",
    load: () => import("./doctor.ts"),
  },
};
