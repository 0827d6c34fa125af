import path from "node:path";
import { zipSync } from "fflate";
import type { Download } from "../../languages/language.ts";
import type { DownloadLink } from "../../render/block/block.ts";
import type { ShownFile } from "../../verify/evidence.ts";
import type { ArticleResult, ExampleResult } from "../../verify/result.ts";
import type { RenderCache } from "./render-cache.ts";

export interface Downloads {
  links: Map<ExampleResult | ShownFile, DownloadLink>;
  /** The file to publish at each path of the site. */
  files: Map<string, string>;
  /** The absolute path at which the list of its programs is kept, if it can be. */
  list: string | undefined;
}

interface Program {
  file?: { stored: string; name: string; command: string | undefined };
  isFixed: boolean;
}

/** Zip records local time. A fixed one makes the same files give the same archive everywhere. */
const ARCHIVE_TIME = new Date(2000, 0, 1, 12);

function asOneFile({ files, data = [], archive }: Download): { name: string; content: Buffer } {
  const [program] = files;
  if (program && !archive && files.length + data.length === 1)
    return { name: path.basename(program.name), content: Buffer.from(program.text) };
  const members = Object.fromEntries([
    ...files.map(({ name, text }) => [name, Buffer.from(text)]),
    ...data.map(({ name, bytes }) => [name, bytes]),
  ]);
  return { name: archive ?? "example.zip", content: Buffer.from(zipSync(members, { mtime: ARCHIVE_TIME })) };
}

/** The command and the versions go in a comment. In a language of the site's own, one may not be allowed first. */
function withCommand(
  download: Download,
  { example: { language }, onlyOn, versions }: ExampleResult,
): Download {
  const [program, ...others] = download.files;
  const [open] = language?.comments.find(([, close]) => !close) ?? [];
  if (!program || !open || language?.revision || !/^.+$/.test(download.command ?? "")) return download;
  const tested = onlyOn ? `Tested on ${onlyOn} only` : `Tested on ${versions.join(", ")}`;
  const comment = `${open} $ ${download.command}\n${open} ${tested}\n\n`;
  const text = program.text.replace(/^(?:#!.*\n)?/, (first) => first + comment);
  return { ...download, files: [{ ...program, text }, ...others] };
}

async function storeProgram(result: ExampleResult, store: RenderCache): Promise<Program> {
  const download = result.example.markers.hidden ? undefined : await result.download?.();
  if (!download?.files.length) return { isFixed: true };
  const { name, content } = asOneFile(withCommand(download, result));
  const file = { stored: store.add(content, path.extname(name)), name, command: download.command };
  return { file, isFixed: download.isFixed === true };
}

/** One for each example. Making them means parsing all the code again, so their list is kept as `list`. */
async function programsOf(
  { examples }: ArticleResult,
  store: RenderCache,
  list: string | undefined,
): Promise<Program[]> {
  const known = list ? store.readJson<Program[]>(list) : undefined;
  if (known?.every(({ file }) => !file || store.holds(file.stored))) return known;
  const programs: Program[] = [];
  for (const result of examples) programs.push(await storeProgram(result, store));
  if (list && programs.every(({ isFixed }) => isFixed)) store.writeJson(list, programs);
  return programs;
}

/** `key` changes with the article and its results. */
export async function storeDownloads(
  article: ArticleResult,
  store: RenderCache,
  base: string,
  key: string | undefined,
): Promise<Downloads> {
  const list = key && !article.article.dataFiles.length ? `${key}.downloads.json` : undefined;
  const downloads: Downloads = { links: new Map(), files: new Map(), list: list && store.pathOf(list) };
  const programs = await programsOf(article, store, list);
  for (const [index, result] of article.examples.entries()) {
    const { hidden, quiet } = result.example.markers;
    const files = (result.variants ?? [result]).flatMap(({ shown }) => shown);
    for (const file of files.filter(({ type }) => type !== "csv" && !hidden && !quiet)) {
      const name = store.add(Buffer.from(file.data, "base64"), `.${file.type}`);
      downloads.links.set(file, { url: `${base}/pictures/${name}`, name });
      downloads.files.set(`/pictures/${name}`, store.pathOf(name));
    }
    const program = programs[index]?.file;
    if (!program) continue;
    const { stored, name, command } = program;
    downloads.links.set(result, { url: `${base}/downloads/${stored}`, name, command });
    downloads.files.set(`/downloads/${stored}`, store.pathOf(stored));
  }
  return downloads;
}
