import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseInfo } from "../../src/article/info.ts";
import { readMarkers } from "../../src/article/markers.ts";

const SEEDED = { seed: 20_261, numRuns: 1000 };

function read(info) {
  const parsed = parseInfo(info);
  const { markers, display, flaws } = readMarkers(parsed.tokens, false);
  return { name: parsed.name, markers, display, flaws: [...parsed.flaws, ...flaws] };
}

const quoted = (text, mark) => mark + text.replaceAll("\\", "\\\\").replaceAll(mark, `\\${mark}`) + mark;
const text = fc
  .string({ unit: fc.constantFrom(..."ab é😀\"'\\{}=/,[]"), minLength: 1 })
  .filter((each) => each.trim());
const soup = fc
  .array(
    fc.constantFrom(
      ..."\"'{}[]/\\=, \t1-",
      "ts",
      "skip",
      "fails",
      "args",
      "ins",
      "save",
      "__proto__",
      "constructor",
    ),
  )
  .map((parts) => parts.join(""));

test("any info string is read to its end, and each complaint lies inside it", () => {
  fc.assert(
    fc.property(fc.oneof(soup, fc.string({ unit: "grapheme" })), (info) => {
      for (const { offset, length, message } of read(`ts ${info}`).flaws) {
        expect(message).not.toBe("");
        expect(offset).toBeGreaterThanOrEqual(3);
        expect(offset + length).toBeLessThanOrEqual(info.length + 3);
      }
    }),
    SEEDED,
  );
});

test("markers come back as written, in any order and with either quote", () => {
  const input = fc.record({
    title: text,
    throws: text,
    scope: text,
    mark: fc.constantFrom('"', "'"),
    order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
  });
  fc.assert(
    fc.property(input, ({ title, throws, scope, mark, order }) => {
      const words = [
        `title=${quoted(title, mark)}`,
        `throws=${quoted(throws, mark)}`,
        `scope=${quoted(scope, mark)}`,
        "quiet",
        "{2-3}",
      ];
      expect(read(`TS ${order.map((index) => words[index]).join("  ")}`)).toEqual({
        name: "ts",
        markers: { throws, scope, quiet: true },
        display: { title, highlights: [{ type: "mark", lines: [[2, 3]] }] },
        flaws: [],
      });
    }),
    SEEDED,
  );
});

test("arguments survive shell quoting", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(text, fc.constant(""))), (args) => {
      const line = args.map((arg) => `'${arg.replaceAll("'", "'\\''")}'`).join(" ");
      expect(read(`js args=${quoted(line, '"')}`).markers.args).toEqual(args);
    }),
    SEEDED,
  );
});

test("a marker with a letter missing is never passed over, and the right one is suggested", () => {
  for (const marker of ["no-run", "isolated", "hidden", "quiet", "twoslash", "throws", "timeout", "stdin"]) {
    for (let at = 0; at < marker.length; at++) {
      const { markers, flaws } = read(`ts ${marker.slice(0, at)}${marker.slice(at + 1)}`);
      expect(markers).toEqual({});
      expect(flaws[0].hint).toContain(`\`${marker}\``);
    }
  }
});
