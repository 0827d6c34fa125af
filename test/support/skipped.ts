/** A Vitest reporter that ends the run with one line: what was skipped for want of a tool, and what to install. */
export default class SkippedReporter {
  onTestRunEnd(modules) {
    const lacking = modules.filter((module) => module.meta().missing);
    const missing = Object.assign({}, ...lacking.map((module) => module.meta().missing));
    const { length } = lacking
      .flatMap((module) => [...module.children.allTests("skipped")])
      .filter(({ tags }) => !tags.includes("slow"));
    const tools = Object.keys(missing).sort();
    const packages = new Set(tools.map((name) => missing[name]));
    console.log(
      tools.length
        ? `Skipped ${length} ${length === 1 ? "test" : "tests"} for want of ${tools.join(", ")}. On Debian or Ubuntu, install: ${[...packages].join(" ")}`
        : "No test was skipped for want of a tool.",
    );
  }
}
