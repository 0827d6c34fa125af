// The entries of a JavaScript transcript as one script. The page and the editor both copy them so.

/** `namesIn` gives the names that code declares, or nothing if the code does not parse. */
export function asScript(
  entries: readonly string[],
  namesIn: (code: string) => string[] | undefined,
): string {
  const seen = new Set<string>();
  let depth = 0;
  const parts = entries.map((entry, index) => {
    // At a prompt, braces are an object if they can be.
    const asObject = `(${entry.replace(/;\s*$/, "")}${entry.includes("//") ? "\n" : ""})`;
    const code = /^\s*\{/.test(entry) && namesIn(asObject) ? asObject : entry;
    const names = namesIn(code);
    if (!names) return entry.replace(/^/gm, "// ");
    // A prompt lets a name be declared again. A script does in a new block.
    const opensBlock = names.some((name) => seen.has(name));
    if (opensBlock) {
      seen.clear();
      depth++;
    }
    for (const name of names) seen.add(name);
    // Without a semicolon, these would continue the line above.
    const mayContinue = index > 0 && /^\s*(?:[[(`+-]|\/(?![/*]))/.test(code);
    return (opensBlock ? "{\n" : mayContinue ? ";" : "") + code;
  });
  return parts.join("\n") + "\n}".repeat(depth);
}
