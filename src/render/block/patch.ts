// A diff in its file's language, and the whole file below it.
import type { Example } from "../../article/article.ts";
import { type PatchLine, readPatch } from "../../languages/common/patch.ts";
import type { ExampleResult } from "../../verify/result.ts";
import { escapeText, tag } from "../html.ts";
import type { Labels } from "../labels.ts";
import { fillLabel } from "../script-labels.ts";
import { codeHtml } from "./code.ts";
import { highlight, type Token } from "./highlight.ts";
import type { Line } from "./listing.ts";

const NO_NOTES = { hovers: [], errors: [] };
const MARKS: Partial<Record<PatchLine["kind"], Line["mark"]>> = { added: "ins", removed: "del" };

export async function patchHtml({ example, wholeFile }: ExampleResult, labels: Labels): Promise<string> {
  const { diff, fence } = example.patch as NonNullable<Example["patch"]>;
  const patch = readPatch(diff.text);
  // The old and the new text are highlighted apart, since together they may be no code.
  const without = async (kind: PatchLine["kind"]): Promise<Token[][]> =>
    highlight(
      patch.map((line) => (line.kind === kind || line.kind === "gap" ? "" : line.text)).join("\n"),
      fence,
    );
  const [before, after] = await Promise.all([without("added"), without("removed")]);
  const lines = patch.flatMap(({ kind, text }, index): Line[] => {
    if (kind !== "gap")
      return [
        {
          kind: "code",
          tokens: (kind === "removed" ? before : after)[index] ?? [],
          origin: index + 1,
          mark: MARKS[kind],
        },
      ];
    const isBetween =
      patch[index + 1]?.kind !== "gap" &&
      (patch.slice(0, index).some((each) => each.kind !== "gap") || /\.\.\.|…/.test(text));
    return isBetween ? [{ kind: "result", tokens: [{ text: "…", style: "" }] }] : [];
  });
  const listing = codeHtml(lines, example.display, NO_NOTES);
  if (wholeFile === undefined) return listing;
  const whole = (await highlight(wholeFile, fence)).map((tokens): Line => ({ kind: "code", tokens }));
  const summary = tag(
    "summary",
    {},
    escapeText(fillLabel(labels.wholeFile, { file: example.display.title ?? example.markers.save ?? "" })),
  );
  return (
    listing +
    tag(
      "details",
      { class: "rp-fold rp-whole", "data-pagefind-ignore": true },
      summary,
      codeHtml(whole, { highlights: [] }, NO_NOTES),
    )
  );
}
