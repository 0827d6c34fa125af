// The ways in which a value can be written, and whether writing it would run the example's own code.
import type { InspectOptions } from "node:util";

const { inspect, isDeepStrictEqual, types } = process.getBuiltinModule("node:util");
const { getOwnPropertyDescriptor, getPrototypeOf, ownKeys, apply } = Reflect;
const sourceOf = Function.prototype.toString;

const DEPTH = 8;
/** A larger value is not searched for code of the example's, and so counts as having some. */
const MOST_OBJECTS = 20_000;

const isError = (value: unknown): boolean => value instanceof Error || types.isNativeError(value);

/** Whether reading or calling this property would run JavaScript, and not one of the engine's own functions. */
function runsCode(value: object, key: PropertyKey): boolean {
  for (let owner: object | null = value; owner; owner = getPrototypeOf(owner)) {
    if (types.isProxy(owner)) return true;
    const found = getOwnPropertyDescriptor(owner, key);
    const code = found?.get ?? found?.value;
    if (found) return typeof code === "function" && !apply(sourceOf, code, []).endsWith("{ [native code] }");
  }
  return false;
}

/** Whether `spellings` can show the value without running any code of the example's. */
export function isInert(value: unknown): boolean {
  const seen = new Set([value]);
  for (const each of seen) {
    if (Object(each) !== each || Buffer.isBuffer(each) || each instanceof URL) continue;
    const object = each as object;
    const texts =
      !types.isProxy(each) && (isError(each) || types.isDate(each)) ? ["toString", "name", "message"] : [];
    if (
      seen.size > MOST_OBJECTS ||
      [inspect.custom, Symbol.toStringTag, "toJSON", ...texts].some((key) => runsCode(object, key))
    )
      return false;
    if (typeof each === "function" || types.isTypedArray(each)) continue;
    const held: unknown[] = ownKeys(object).map((key) => getOwnPropertyDescriptor(object, key)?.value);
    if (types.isMap(each)) Map.prototype.forEach.call(each, (item, key) => held.push(item, key));
    if (types.isSet(each)) Set.prototype.forEach.call(each, (item) => held.push(item));
    for (const item of held) if (Object(item) === item) seen.add(item);
  }
  return true;
}

/** Other consoles leave out an array's named properties, and show its holes as `undefined`. */
function elementsOf(value: unknown, depth = 0): unknown {
  const isSmall = Array.isArray(value) && value.length <= 1000 && depth < DEPTH;
  return isSmall ? Array.from(value, (each) => elementsOf(each, depth + 1)) : value;
}

/** How browsers show what Node shows in a way of its own. */
function inBrowsers(value: unknown, shown: string, options: InspectOptions): string[] {
  if (types.isDate(value)) return [JSON.stringify(String(value)), String(value)];
  if (types.isPromise(value)) return ["[object Promise]"];
  if (types.isBoxedPrimitive(value)) {
    const [, kind, inner = ""] = /^\[(\w+): (.*)\]$/s.exec(shown) ?? [];
    return kind ? [`${kind} { ${inner} }`, inner] : [];
  }
  const hasExtras = /^\[.*(?:: |empty item)/s.test(shown) && !shown.includes("[Getter");
  return hasExtras && !types.isProxy(value) ? [inspect(elementsOf(value), options)] : [];
}

/** Node's way of showing a value, whole and abridged, and JSON if that is an exact spelling of it. */
export function spellings(value: unknown, parseJson: (text: string) => unknown): string[] {
  if (Object(value) !== value) return [inspect(value, { maxStringLength: null, breakLength: Infinity })];
  if (isError(value)) return [String(value), `[${value}]`];
  const oneLine = { breakLength: Infinity, compact: true };
  const whole = inspect(value, { ...oneLine, depth: DEPTH, maxArrayLength: 1000, maxStringLength: null });
  const shown = [whole, inspect(value, oneLine), ...inBrowsers(value, whole, { ...oneLine, depth: DEPTH })];
  try {
    // Serialising runs getters, which an example may be counting.
    const json = /\[Getter|\[Function/.test(whole) ? undefined : JSON.stringify(value);
    if (json && json.length < 100_000 && isDeepStrictEqual(parseJson(json), value)) shown.push(json);
  } catch {
    // It is circular, or holds a bigint.
  }
  return [...new Set(shown)];
}
