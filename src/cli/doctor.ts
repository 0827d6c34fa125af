import { formatDuration, formatSize } from "../config/units.ts";
import { messageOf, UsageError } from "../errors.ts";
import type { Language } from "../languages/language.ts";
import { NOT_ENFORCED, SECURITY_PAGE } from "../process/sandbox.ts";
import { familyOf } from "../verify/plan.ts";
import { Verifier } from "../verify/verifier.ts";
import { parseOptions } from "./options.ts";

type Row = [subject: string, ...lines: string[]];

async function toolchainRow(verifier: Verifier, family: string, members: Language[]): Promise<Row> {
  const subject = [...new Set(members.map(({ label }) => label))].join(", ");
  try {
    const { versions } = await (await verifier.engines.of(family)).toolchain();
    const isOff = !members.some((language) => verifier.isOn(language));
    return [subject, versions.join(", ") + (isOff ? ` (runs where \`languages\` has "${family}")` : "")];
  } catch (error) {
    if (!(error instanceof UsageError)) return [subject, `broken: ${messageOf(error)}`];
    return [subject, `missing: ${error.message}`, ...(error.hint ? [error.hint] : [])];
  }
}

function confinementRows({ sandbox, config }: Verifier): Row[] {
  const state = sandbox.confinement;
  const { timeout, output, shown, memory, disk, processes, article } = config.limits;
  const limits = `${formatDuration(timeout)}, ${formatSize(output)} of output, ${formatSize(shown)} of shown files, ${formatSize(memory)} of memory, ${formatSize(disk)} of disk, ${processes} processes, ${formatSize(article)} an article`;
  const grants = config.allow.map(({ articles, env, network, read }): Row => {
    const given = [
      ...(network ? ["the network"] : []),
      ...env.map((name) => `$${name}`),
      ...read.map((each) => `reading ${each}`),
    ];
    return [
      "Allowed",
      `${given.join(", ") || "nothing more"} for ${articles?.join(", ") ?? "every article"}`,
    ];
  });
  const sandboxRow: Row = state.confined
    ? [
        "Sandbox",
        "bubblewrap",
        "Examples write only in their own folders, see no secrets and have only their own loopback.",
      ]
    : [
        "Sandbox",
        `none: ${state.reason}`,
        `Examples are not confined. ${NOT_ENFORCED}`,
        ...(state.fix?.split(/(?<=\.) /) ?? []),
        `See ${SECURITY_PAGE}`,
      ];
  return [sandboxRow, ["Limits", limits], ...grants];
}

function formatSections(sections: Record<string, Row[]>): string {
  const width = Math.max(
    ...Object.values(sections).flatMap((rows) => rows.map(([subject]) => subject.length)),
  );
  const formatRow = ([subject, ...lines]: Row): string =>
    lines.map((line, index) => `  ${(index ? "" : subject).padEnd(width)}  ${line}\n`).join("");
  return Object.entries(sections)
    .map(([title, rows]) => `${title}\n${rows.map(formatRow).join("")}`)
    .join("\n");
}

/** A missing toolchain is no error here, since a site need not use every language. */
export async function run(args: string[]): Promise<number> {
  parseOptions("doctor", args, {});
  const verifier = await Verifier.open({ root: process.cwd() });
  try {
    const families = [...Map.groupBy(verifier.languages, familyOf)];
    const toolchains = await Promise.all(
      families.map(([family, members]) => toolchainRow(verifier, family, members)),
    );
    process.stdout.write(formatSections({ Toolchains: toolchains, Confinement: confinementRows(verifier) }));
    return verifier.config.sandbox === "required" && !verifier.sandbox.confinement.confined ? 2 : 0;
  } finally {
    await verifier.close();
  }
}
