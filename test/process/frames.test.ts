import * as fc from "fast-check";
import { expect, test } from "vitest";
import { FrameReader } from "../../src/process/frames.ts";

const MARK = "\x1eabcd";

/** Text made mostly of near misses of the mark. */
const text = fc
  .array(fc.constantFrom("\x1e", "\x1ea", "\x1eabc", "a", "d", "\n", "é", "{}"))
  .map((pieces) => pieces.join(""));
const frame = fc.string({ unit: fc.constantFrom("{", '"', "x", "\x1e", MARK) });

function read(stream, cuts) {
  const seen = [{ text: "" }];
  const reader = new FrameReader(
    MARK,
    (piece) => {
      seen.at(-1).text += piece;
    },
    (found) => {
      seen.at(-1).frame = found;
      seen.push({ text: "" });
    },
  );
  const ends = [...cuts.map((cut) => cut % (stream.length + 1)).sort((a, b) => a - b), stream.length];
  for (const [index, end] of ends.entries()) reader.push(stream.slice(ends[index - 1] ?? 0, end));
  reader.flush();
  return seen;
}

test("output and messages come apart the same wherever the stream is cut", () => {
  const innocent = text.filter((each) => !each.includes(MARK));
  const parts = fc.array(fc.record({ text: innocent, frame }, { noNullPrototype: true }));
  fc.assert(
    fc.property(parts, innocent, fc.array(fc.nat(), { maxLength: 60 }), (framed, tail, cuts) => {
      const stream = framed.map((part) => `${part.text}${MARK}${part.frame}\n`).join("") + tail;
      expect(read(stream, cuts)).toEqual([...framed, { text: tail }]);
    }),
    { seed: 3, numRuns: 500 },
  );
});

test("half a message at the end of the stream is neither output nor a message", () => {
  expect(read(`before${MARK}{"eve`, [])).toEqual([{ text: "before" }]);
});
