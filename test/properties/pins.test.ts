import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  Effort,
  firstDifference,
  MAX_STEPS,
  matchesLine,
  unorderedDifference,
} from "../../src/verify/claims/pin.ts";
import { rewriteOrdered, rewriteUnordered } from "../../src/verify/update/rewrite.ts";
import { canonical } from "../../src/verify/claims/literals.ts";

const SEEDED = { seed: 20_262, numRuns: 2000 };

const word = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 3 });
const lines = fc.array(word("a", "b"), { maxLength: 6 });
const patterns = fc.array(fc.oneof({ weight: 4, arbitrary: word("a", "b", "[..]") }, fc.constant("...")), {
  maxLength: 5,
});

// What the rules mean, tried in every way.
const fits = (pattern, line) => new RegExp(`^${pattern.replaceAll("[..]", ".*")}$`).test(line);
function inOrder([pattern, ...rest], output) {
  if (pattern === undefined) return output.length === 0;
  if (pattern === "...")
    return [...Array(output.length + 1).keys()].some((skip) => inOrder(rest, output.slice(skip)));
  return output.length > 0 && fits(pattern, output[0]) && inOrder(rest, output.slice(1));
}
function inAnyOrder(all, output) {
  const match = ([pattern, ...rest], left) =>
    pattern === undefined
      ? left.length === 0 || all.includes("...")
      : left.some((line, index) => fits(pattern, line) && match(rest, left.toSpliced(index, 1)));
  return match(
    all.filter((pattern) => pattern !== "..."),
    output,
  );
}

test("a pin matches exactly when an exhaustive search says so", () => {
  fc.assert(
    fc.property(patterns, lines, (pin, output) => {
      expect(firstDifference(pin, output) === undefined).toBe(inOrder(pin, output));
      expect(unorderedDifference(pin, output) === undefined).toBe(inAnyOrder(pin, output));
    }),
    SEEDED,
  );
});

test("a rewritten pin matches, and keeps its own lines in order", () => {
  fc.assert(
    fc.property(patterns, lines, (pin, output) => {
      for (const [rewrite, matches] of [
        [rewriteOrdered, inOrder],
        [rewriteUnordered, inAnyOrder],
      ]) {
        const rewritten = rewrite(pin, output);
        const kept = rewritten.filter((each) => typeof each === "number");
        expect(
          matches(
            rewritten.map((each) => (typeof each === "number" ? pin[each] : each)),
            output,
          ),
        ).toBe(true);
        expect(kept).toEqual([...new Set(kept)].sort((a, b) => a - b));
      }
    }),
    SEEDED,
  );
});

test("the work is bounded by the product of the two sizes, however many wildcards there are", () => {
  const repeated = (unit) =>
    fc.tuple(unit, fc.nat(30)).map(([part, times]) => Array(times).fill(part).flat());
  fc.assert(
    fc.property(repeated(patterns), repeated(lines), (pin, output) => {
      const effort = new Effort();
      firstDifference([...pin, "never"], output, effort);
      expect(effort.steps).toBeLessThanOrEqual(4 * (pin.length + 1) * output.length);
    }),
    { ...SEEDED, numRuns: 300 },
  );
});

test("what makes a backtracking matcher hang takes linear work", () => {
  const effort = new Effort();
  const pin = [...Array(2000).fill(["...", "a"]).flat(), "...", "b"];
  expect(firstDifference(pin, Array(100_000).fill("a"), effort)).toMatchObject({ pattern: 4001 });
  expect(effort.steps).toBeLessThan(110_000);
  expect(matchesLine(`${"[..]a".repeat(5000)}[..]b[..]`, "a".repeat(1_000_000))).toBe(false);
});

test("a quadratic comparison is given up at the cap, and does not match", () => {
  const output = Array(200_000).fill("a");
  for (const [compare, pin] of [
    [firstDifference, ["...", ...Array(5000).fill("[..]a"), "b", "..."]],
    [unorderedDifference, Array(5000).fill("[..]b")],
  ]) {
    const effort = new Effort();
    expect(compare(pin, output, effort)).toBeDefined();
    expect(effort.steps).toBeLessThan(MAX_STEPS + output.length + 10);
  }
});

test("two values are spelled alike exactly when they are equal, whatever the spacing", () => {
  const value = fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 2 },
      fc.nat(12),
      word("1", " ", ",", "'", '"'),
      fc.array(tie("any"), { maxLength: 2 }),
    ),
  })).any;
  fc.assert(
    fc.property(value, value, (a, b) => {
      expect(canonical(JSON.stringify(a, null, 2))).toBe(canonical(JSON.stringify(a)));
      expect(canonical(JSON.stringify(a)) === canonical(JSON.stringify(b, null, 1))).toBe(
        JSON.stringify(a) === JSON.stringify(b),
      );
    }),
    SEEDED,
  );
});
