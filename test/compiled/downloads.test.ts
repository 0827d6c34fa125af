import { execSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { Verifier } from "../../src/verify/verifier.ts";
import { fence, project } from "../support/project.ts";
import { installed } from "../support/tools.ts";

const ARTICLES = {
  rust: {
    tool: "rustc",
    blocks: [
      fence("rust", "fn unrelated() {}", 'println!("unrelated");'),
      fence(
        "rust",
        "use std::collections::{BTreeMap, HashSet};",
        "fn size() -> u8 { 1 }",
        'let text = "a',
        ' b";',
        "let cups = vec![size()];",
        'println!("earlier");',
      ),
      fence("rust,should_panic", "cups[4];"),
      fence(
        `rust stdin="7" args="'a b'"`,
        "cups; // => [1]",
        "cups[9]; // => throws out of bounds",
        "let mut line = String::new();",
        "std::io::stdin().read_line(&mut line)?;",
        'println!("{text:?} {cups:?} {line} {:?}", std::env::args().nth(1));',
      ),
    ],
  },
  go: {
    tool: "go",
    blocks: [
      fence("go", "func unrelated() {}", 'fmt.Println("unrelated")'),
      fence(
        "go",
        'import "os"',
        "type Cup struct{ Ml int }",
        "cups := []Cup{{1}}",
        "n, spare := 4, 0",
        'fmt.Println("earlier")',
      ),
      fence('go throws="out of range"', "fmt.Println(cups[n])"),
      fence(
        "go",
        "cups := len(cups)",
        "cups // => 1",
        "time.Duration(n)",
        'fmt.Println(strings.Repeat("a", cups))',
      ),
    ],
  },
  c: {
    tool: "cc",
    blocks: [
      fence("c exit=1", "double root(double n) { return sqrt(n); }", "void unrelated(void) {}", "exit(1);"),
      fence("c", "int *cups = calloc(2, sizeof *cups);", 'printf("earlier");'),
      fence('c throws="overflow"', "cups[2] = 1;"),
      fence("c", 'printf("%d %g\\n", cups[0], root(2));'),
    ],
  },
  cpp: {
    tool: "c++",
    blocks: [
      fence("cpp", "template <class T> T twice(T n) { return n + n; }", "void unrelated() {}"),
      fence("cpp", "#include <iostream>", "int main() {", "    std::cout << twice(2) << '\\n';", "}"),
    ],
  },
};

for (const [name, { tool, blocks }] of Object.entries(ARTICLES)) {
  const tags = name === "rust" || name === "c" ? [] : ["slow"];
  test.skipIf(!installed(tool))(
    `a download of ${name} is a clean program that prints the example's output`,
    { tags },
    async () => {
      const site = project({ "a.md": blocks.join("") });
      const verifier = await Verifier.open({ root: site.root, config: { languages: [name] } });
      const [result] = await verifier.verify([path.join(site.root, "a.md")]).finally(() => verifier.close());
      expect(result.problems).toEqual([]);

      const { stdout, download } = result.examples.at(-1);
      const { files, command } = await download();
      if (process.env.SHOW) console.log(files[0].text, command);
      expect(files[0].text).not.toMatch(/runpress|unrelated/i);
      const reader = project(Object.fromEntries(files.map((file) => [file.name, file.text])));
      expect(stdout).not.toBe("");
      expect(execSync(command, { cwd: reader.root, encoding: "utf8", stdio: "pipe" })).toBe(stdout);
    },
  );
}
