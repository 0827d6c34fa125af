import { formatDuration, formatSize } from "../config/units.ts";
import { messageOf, UsageError } from "../errors.ts";
import { userCache } from "../languages/common/user-cache.ts";
import type { Language } from "../languages/language.ts";
import { candidates } from "../packages/pypi/pythons.ts";
import { findExecutable } from "../process/executables.ts";
import { NOT_ENFORCED, SECURITY_PAGE } from "../process/sandbox.ts";
import { inert } from "../report/style.ts";
import { familyOf } from "../verify/plan.ts";
import { Verifier } from "../verify/verifier.ts";
import { parseOptions } from "./options.ts";
import { tryToolchain } from "./trial.ts";

type Row = [subject: string, ...lines: string[]];

interface Finding {
  members: Language[];
  versions: string[];
  /** The config does not turn it on, so it is not started. */
  isOff?: boolean;
  /** What is wrong, and how to put it right. */
  trouble?: [state: "missing" | "broken", message: string, hint?: string];
}

const START_HINT =
  "Examples get none of your environment, and few files outside the project and the system's folders.\n" +
  `Install it in another way, or see ${SECURITY_PAGE}`;

function troubleOf(error: unknown): Finding["trouble"] {
  return error instanceof UsageError ? ["missing", error.message, error.hint] : ["broken", messageOf(error)];
}

async function lookFor(verifier: Verifier, family: string, members: Language[]): Promise<Finding> {
  try {
    const { versions } = await (await verifier.engines.of(family)).toolchain();
    return { members, versions, isOff: !members.some((language) => verifier.isOn(language)) };
  } catch (error) {
    return { members, versions: [], trouble: troubleOf(error) };
  }
}

/** A toolchain that runs on another, as Groovy does on the JDK, is tried through that one, so it is not fetched. */
async function startAll(verifier: Verifier, findings: readonly Finding[]): Promise<void> {
  const found = findings.filter(({ trouble, isOff }) => !trouble && !isOff);
  const baseOf = (finding: Finding): Finding =>
    found.find(
      ({ versions }) => versions.length === 1 && finding.versions.indexOf(versions[0] as string) > 0,
    ) ?? finding;
  const trials = [...Map.groupBy(found, baseOf)].map(async ([{ members }, sharing]) => {
    const trouble = await tryToolchain(verifier, members[0] as Language).then(
      (reason): Finding["trouble"] =>
        reason ? ["broken", `it cannot start: ${reason}`, START_HINT] : undefined,
      troubleOf,
    );
    for (const finding of sharing) finding.trouble = trouble;
  });
  await Promise.all(trials);
}

function toolchainRow({ members, versions, isOff, trouble }: Finding): Row {
  const subject = [...new Set(members.map(({ label }) => label))].join(", ");
  const [state, message = "", hint = ""] = trouble ?? [];
  const remark = isOff ? ` (runs where \`languages\` has "${familyOf(members[0] as Language)}")` : "";
  const lines = [
    versions.join(", ") + remark,
    ...(state ? inert(`${state}: ${message}\n${hint}`).split("\n") : []),
  ];
  return [subject, ...lines.filter(Boolean)];
}

function packageRows({ root }: Verifier): Row[] {
  const installers = ["npm", "uv", "cargo", "go", "mvn"].filter((name) => findExecutable(name));
  const pythons = new Set(candidates(root).map(({ version }) => version));
  return [
    ["Installers", [...installers, ...(installers.includes("uv") ? [] : ["Python's pip"])].join(", ")],
    ["Pythons to choose from", [...pythons].join(", ") || "only the project's"],
    ["Store", userCache("packages")],
  ];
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

/** A missing toolchain is no error here, since a site need not use every language. One that cannot start is. */
export async function run(args: string[]): Promise<number> {
  parseOptions("doctor", args, {});
  const verifier = await Verifier.open({ root: process.cwd() });
  try {
    const families = [...Map.groupBy(verifier.languages, familyOf)];
    const findings = await Promise.all(
      families.map(([family, members]) => lookFor(verifier, family, members)),
    );
    const isRefused = verifier.config.sandbox === "required" && !verifier.sandbox.confinement.confined;
    if (!isRefused) await startAll(verifier, findings);
    process.stdout.write(
      formatSections({
        Toolchains: findings.map(toolchainRow),
        Packages: packageRows(verifier),
        Confinement: confinementRows(verifier),
      }),
    );
    return isRefused || findings.some(({ trouble }) => trouble?.[0] === "broken") ? 2 : 0;
  } finally {
    await verifier.close();
  }
}
