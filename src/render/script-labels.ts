// The labels that scripts show. They stand apart from the rest so that a browser fetches only these.

export const SCRIPT_LABELS = {
  copy: "Copy",
  copied: "Copied",
  copyRefused: "Not allowed",
  runWith: "Run it with: {command}",
  unzipAndRunWith: "Unzip it, and run it with: {command}",
  editFailed: "Not loaded. Try again",
  onePage: "1 page",
  pages: "{count} pages",
  nothingFound: "Nothing found",
  nothingInFilters: "Nothing found in {filters}",
  filteredOut: "Nothing found in {filters}. Without the filters: {pages}",
  partlyFound: "No page has all of it. With “{text}”: {pages}",
  foundApart: "No page has “{text}”. With its words apart: {pages}",
  didYouMean: "Did you mean “{text}”?",
  searching: "Searching…",
  searchFailed: "Search could not be loaded. Check your connection.",
};

/** These travel with the code of the editable examples. */
export const PLAYGROUND_LABELS = {
  run: "Run",
  runKeys: "Ctrl-Enter",
  stop: "Stop",
  reset: "Reset",
  close: "Close",
  editor: "The example's code. Control-Enter runs it.",
  typesStripped: "Types are stripped, not checked",
  yourOutput: "Your output",
  ofOriginal: "of the original code",
  withEdits: "with your edits above",
  outOfDate: "out of date",
  editedAbove: "Out of date: you have edited an example above.",
  proseBelow: "Values in the text below are those of the original code.",
  failedAbove: "An example above failed: {text}",
  downloading: "Downloading {language}… {percent}%",
  starting: "Starting {language}…",
  noRows: "No rows",
  running: "Running…",
  noOutput: "Nothing was printed.",
  values: "Values",
  standardError: "Standard error",
  error: "Error",
  moreLines: "{count} more lines",
  atLine: "Line {line}: {text}",
  stopped: "Stopped.",
  tooLong: "Stopped after {seconds} seconds.",
  tooMuch: "Stopped, because there is too much output.",
  unavailable: "The language could not be started in this browser.",
};

export type PlaygroundLabels = typeof PLAYGROUND_LABELS;

/** Puts values in a label's blanks, such as `{count}`. */
export function fillLabel(label: string, values: Record<string, string | number>): string {
  return label.replace(/\{(\w+)\}/g, (blank, name: string) =>
    Object.hasOwn(values, name) ? String(values[name]) : blank,
  );
}
