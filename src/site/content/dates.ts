// A date is a day on the calendar and never an instant, so no time zone can move it.

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const TIME =
  /(?:t|,? (?:at )?)\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|[a-z]{3,4})? ?(?:[+-]\d\d?:?(?:\d\d)?)?$/;

export type ParsedDay = { day: string } | { refusal: string };

function dayOf(year: string, month: number, day: number): string | undefined {
  const date = new Date(Date.UTC(Number(year), month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.toISOString().slice(0, 10) : undefined;
}

function monthOf(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name)) + 1;
}

/** Each day that the text could mean, or nothing if it is not written like a date. */
function readings(text: string): (string | undefined)[] | undefined {
  const [first = "", second = "", third = "", ...rest] = text
    .replace(/(?<=\d)(st|nd|rd|th)( of)?\b/, "")
    .split(/[\s,./-]+/);
  const kindOf = (part: string) =>
    /^\d{4}$/.test(part) ? "Y" : /^\d\d?$/.test(part) ? "N" : /^[a-z]{3,}$/.test(part) ? "M" : "?";
  const shapes: Record<string, () => (string | undefined)[]> = {
    YNN: () => [dayOf(first, Number(second), Number(third))],
    YMN: () => [dayOf(first, monthOf(second), Number(third))],
    MNY: () => [dayOf(third, monthOf(first), Number(second))],
    NMY: () => [dayOf(third, monthOf(second), Number(first))],
    NNY: () => [dayOf(third, Number(first), Number(second)), dayOf(third, Number(second), Number(first))],
  };
  return shapes[[first, second, third, ...rest].map(kindOf).join("")]?.();
}

export function parseDay(written: string): ParsedDay {
  const found = readings(written.trim().toLowerCase().replace(WEEKDAY, "").replace(TIME, ""));
  const [day, other] = new Set(found?.filter((reading) => reading !== undefined));
  if (day && other)
    return { refusal: `"${written}" is ambiguous: it could be ${formatDay(day)} or ${formatDay(other)}` };
  if (day) return { day };
  return {
    refusal: found
      ? `"${written}" is not a day on the calendar`
      : `"${written}" is not a date with a day, a month and a full year`,
  };
}

const formats = new Map<string, Intl.DateTimeFormat>();

export function formatDay(day: string, lang = "en", withYear = true): string {
  const key = `${lang} ${withYear}`;
  const options = {
    timeZone: "UTC",
    day: "numeric",
    month: "long",
    year: withYear ? "numeric" : undefined,
  } as const;
  // Making a format takes a hundred times as long as using one.
  const format = formats.get(key) ?? new Intl.DateTimeFormat(lang, options);
  formats.set(key, format);
  return format.format(new Date(day));
}
