const MILLISECONDS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, min: 60_000 };
const BYTES: Record<string, number> = { b: 1, kb: 2 ** 10, mb: 2 ** 20, gb: 2 ** 30 };
/** The longest delay that a timer can hold. */
const LONGEST = 2 ** 31 - 1;

function parseQuantity(text: string, units: Record<string, number>): number | undefined {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([a-z]+)$/.exec(text.toLowerCase()) ?? [];
  const value = Math.round(Number(amount) * (units[unit] ?? Number.NaN));
  return value > 0 ? value : undefined;
}

/** `500ms`, `30s` or `2m` in milliseconds. */
export function parseDuration(text: string): number | undefined {
  const value = parseQuantity(text, MILLISECONDS);
  return value && Math.min(value, LONGEST);
}

/** `64kB`, `1MB` or `2GB` in bytes. */
export function parseSize(text: string): number | undefined {
  return parseQuantity(text, BYTES);
}

export function formatDuration(milliseconds: number): string {
  return milliseconds < 1000 ? `${milliseconds} ms` : `${milliseconds / 1000} s`;
}

export function formatSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(bytes) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${["B", "kB", "MB", "GB"][power]}`;
}
