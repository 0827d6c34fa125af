// Reads number literals exactly, so that `0xFF` and `255` compare as equal and large numbers lose no digit.

/** `-1_000.50e3` */
const DECIMAL = /^([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,3}))?$/i;
/** `-0xFF` */
const IN_OTHER_BASE = /^([-+]?)(0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;

/** The usual spelling of a number: `255` for an integer, and `100.0` for one written with a point or an exponent. */
export function amountOf(literal: string): string {
  const plain = literal.replaceAll("_", "");
  const [, baseSign, digits] = IN_OTHER_BASE.exec(plain) ?? [];
  if (digits) return (baseSign === "-" ? "-" : "") + BigInt(digits);
  const [, sign, whole = "", fraction, exponent] = DECIMAL.exec(plain) ?? [];
  if (!whole && !fraction) return literal;
  const minus = sign === "-" ? "-" : "";
  if (fraction === undefined && !exponent) return minus + whole;
  const point = whole.length + Number(exponent ?? 0);
  const all = "0".repeat(Math.max(0, -point)) + (whole + (fraction ?? "")).padEnd(point, "0");
  const [before, after] = [all.slice(0, Math.max(0, point)), all.slice(Math.max(0, point))];
  return `${minus}${before.replace(/^0+/, "") || 0}.${after.replace(/0+$/, "") || 0}`;
}
