// Adds a scope's packages to its downloads.
import type { Download } from "../../languages/language.ts";
import { findLocked } from "../../packages/ecosystem.ts";
import type { Want } from "../../packages/provider.ts";
import { loadEcosystem } from "../../packages/table.ts";
import type { Supply } from "./supply.ts";

/**
 * Adds the file that names the packages of each ecosystem, and the command that installs them. `versions` are
 * those that the result was tested on, which a record has too.
 */
export async function withManifests(
  download: Download,
  { wants }: Supply,
  versions: readonly string[],
): Promise<Download> {
  const files = [...download.files];
  const commands: (string | undefined)[] = [];
  let run = download.command;
  const tested = versions
    .map((each) => each.split(" "))
    .map(([name = "", version = ""]) => ({ name, version, digests: [] }));
  for (const { ecosystem: id, requests } of wants.filter((want) => want.requests.length)) {
    const ecosystem = await loadEcosystem(id);
    const pinned = requests.map((request) => {
      const found = findLocked(ecosystem, tested, request);
      return found ? { ...request, name: found.name, range: ecosystem.exactly(found.version) } : request;
    });
    const manifest = ecosystem.manifest?.(pinned, download);
    if (!manifest) continue;
    const isSaved = files.some(({ name }) => name === manifest.name);
    if (!isSaved) files.push({ name: manifest.name, text: manifest.text });
    run = manifest.run ?? run;
    // The article's own file stays as it is written, so the command has to name the packages.
    commands.push(isSaved ? ecosystem.addCommand?.(pinned) : manifest.command);
  }
  const command = run && [...commands.filter(Boolean), run].join(" && ");
  return { ...download, files, command: command && wants.reduce(withVersion, command) };
}

/** Has a command start the version of its toolchain that the article names. */
function withVersion(command: string, { ecosystem, version, requests }: Want): string {
  if (ecosystem === "node")
    return command.replace(/(?<=^|[&|] )node /, `npx --yes node@${requests[0]?.range} `);
  const release = /^3\.\d+/.exec(version ?? "")?.[0];
  return release ? command.replace(/(?<=^|[&|] )python3 /g, `python${release} `) : command;
}
