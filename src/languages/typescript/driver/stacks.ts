// Keeps the driver out of the stack traces that examples print, and the author's code in.
import { withBuiltins } from "./builtins.ts";

const OURS = [".", "../../../process/guard/"].map((folder) => new URL(folder, import.meta.url).href);
/** As many as Node shows. More are captured, since the author's frame may lie below a library's. */
const SHOWN = 10;
export const CAPTURED = 100;

function chosen(frames: NodeJS.CallSite[], work: string): NodeJS.CallSite[] {
  const fileOf = (frame: NodeJS.CallSite): string => frame.getFileName() ?? "";
  const others = frames.filter((frame) => !OURS.some((folder) => fileOf(frame).startsWith(folder)));
  // Below the outermost frame that is not Node's there is only the machinery that started it.
  const outermost = others.findLastIndex((frame) => /^(?!node:)./.test(fileOf(frame)));
  const authors = others.findIndex((frame) => fileOf(frame).includes(work));
  return others.filter(
    (_, index) => (index < SHOWN || index === authors) && (outermost < 0 || index <= outermost),
  );
}

export function tidyStacks(work: string): void {
  const format = Error.prepareStackTrace;
  Error.stackTraceLimit = CAPTURED;
  Error.prepareStackTrace = (error, frames) => withBuiltins(() => format(error, chosen(frames, work)));
}
