// Which files a relative import may mean. The engine and the driver must agree on it.

const SOURCES: Record<string, string[]> = { js: ["ts", "tsx"], jsx: ["tsx"], mjs: ["mts"], cjs: ["cts"] };
const EXTENSIONS = ["ts", "tsx", "js", "jsx", "json"];

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** In order of preference. As with a bundler, `./a` and `./a.js` may both mean `a.ts`. */
export function candidatesFor(file: string): string[] {
  const [, stem, extension = ""] = /^(.*)\.(\w+)$/.exec(file) ?? [];
  return [
    file,
    ...(SOURCES[extension] ?? []).map((each) => `${stem}.${each}`),
    ...EXTENSIONS.map((each) => `${file}.${each}`),
    ...EXTENSIONS.map((each) => `${file}/index.${each}`),
  ];
}

/** `@scope/name` or `name`. */
export function packageOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}
