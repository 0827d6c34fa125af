// Transcripts of a terminal.
import type { Attempt, TranscriptSyntax } from "../language.ts";
import { isInstall } from "./commands.ts";
import { isIncomplete } from "./syntax.ts";

function normalize(answer: string): string {
  return answer.replace(/^-?(?:ba)?sh: (?:line \d+: )?/gm, "bash: ").replace(/[‘’]/g, "'");
}

const linesOf = (text = ""): string[] => (text.trim() ? normalize(text).trimEnd().split("\n") : []);

/** A terminal shows both streams as they come, but they are captured apart. */
function fitsInterleaved({ written, outcome, fits }: Attempt): boolean {
  const errors = linesOf(outcome.stderr);
  const rest = linesOf(written).filter((line) => {
    const isNextError = errors.length > 0 && line.trim() !== "..." && fits(line, errors[0] as string);
    if (isNextError) errors.shift();
    return !isNextError;
  });
  return !errors.length && fits(rest.join("\n"), linesOf(outcome.stdout).join("\n"));
}

/** An entry may fail if its answer shows what the command said about that, or what a search made of it. */
function accepts(attempt: Attempt): boolean {
  const { written, outcome, fits } = attempt;
  const { faults = [], stdout = "", stderr = "", notes } = outcome;
  if (!faults.length)
    return (
      fitsInterleaved(attempt) || (fits(inColumn(written), stdout) && /^ls\b/.test(attempt.code) && !stderr)
    );
  if (!stderr.trim()) return notes === "no match" && fits(written, stdout);
  const showsError = linesOf(written).some(
    (line) => /\w/.test(line) && linesOf(stderr).some((error) => fits(line, error)),
  );
  return showsError && (fitsInterleaved(attempt) || fits(normalize(written), normalize(stdout + stderr)));
}

/** On a terminal, `ls` puts its names side by side. */
function inColumn(written: string): string {
  const rows = written.split("\n").map((line) => line.trim().split(/\s{2,}|\t/));
  return (rows[0] ?? []).flatMap((_, column) => rows.flatMap((row) => row[column] ?? [])).join("\n");
}

export const transcript: TranscriptSyntax = {
  impliedBy: ["console"],
  sample: "$ ",
  // A prompt may name a virtualenv, a user and a folder: `(.venv) ann@host:~/src$ `.
  prompt: /^(?:\([\w.-]+\) )?(?:[\w.-]+@[\w.-]+:[~/]\S*|\[[\w.-]+@[\w.-]+ [^\]]*\])?\$(?: |$)/,
  // Only an unfinished entry goes on, since `diff` and `npm run` start lines with `> ` too.
  continuation: /^>(?: |$)/,
  continuesOnlyIfIncomplete: true,
  incomplete: isIncomplete,
  error: /No such file or directory|command not found|Permission denied|syntax error/,
  // `12ms`, `0.03s`, `duration_ms 45.2`, `18:04:59`, and pytest's rule, whose length depends on its text.
  timings:
    /\b\d+(?:\.\d+)?(?= ?[mµ]?s\b)|(?<=duration_ms:? )[\d.]+|\b\d\d:\d\d:\d\d\b|^=+(?= .* in \d)|(?<= in \S+ )=+$/gm,
  isStoodInFor: isInstall,
  normalize,
  accepts,
};
