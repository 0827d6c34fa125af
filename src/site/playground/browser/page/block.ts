// Puts an editor in the place of a block, be it Runpress's own or one that the site's highlighter drew.
import { create } from "../../../client/dom.ts";

export interface Block {
  /** Holds the verified output and the buttons. */
  frame: HTMLElement;
  /** What shows the code. */
  code: HTMLElement;
}

export function blockOf(button: HTMLElement): Block {
  const frame = button.closest(".rp-example, .rp-appendix") as HTMLElement;
  let before = frame.previousElementSibling;
  // A highlighter may put its scripts and styles beside the block.
  while (before?.matches("script, style, link")) before = before.previousElementSibling;
  const theirs = before?.matches("pre") ? before : before?.querySelector("pre");
  const code = frame.matches(".rp-example") ? frame.querySelector(".rp-code") : theirs;
  if (!code) throw new Error("the example's code is not where it was put");
  return { frame, code: code as HTMLElement };
}

/** Where the first line of text starts, from the block's own corner. */
function insetOf(code: HTMLElement, lineHeight: number): { top: number; left: number } | undefined {
  const text = document.createTreeWalker(code, NodeFilter.SHOW_TEXT).nextNode();
  const range = document.createRange();
  range.selectNodeContents(text ?? code);
  const [first] = range.getClientRects();
  const { top, left } = code.getBoundingClientRect();
  return (
    first && {
      top: first.top - (lineHeight - first.height) / 2 - top - code.clientTop,
      left: first.left - left - code.clientLeft + code.scrollLeft,
    }
  );
}

/** A site may show dark code on a light page. */
function schemeOn(background: string): string {
  const context = document.createElement("canvas").getContext("2d");
  if (!context) return "";
  context.fillStyle = background;
  context.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = context.getImageData(0, 0, 1, 1).data;
  if (alpha < 128) return "";
  return 0.3 * red + 0.6 * green + 0.1 * blue < 128 ? "dark" : "light";
}

/** The box takes the block's measures, so that nothing on the page moves. */
export function replaceCode(
  { code }: Block,
  editor: HTMLElement,
  lines: number,
  isNumbered: boolean,
): HTMLElement {
  const outer = getComputedStyle(code);
  const inner = getComputedStyle(code.querySelector("code") ?? code);
  const fontSize = Number.parseFloat(inner.fontSize);
  const lineHeight =
    Number.parseFloat((inner.display === "inline" ? outer : inner).lineHeight) || fontSize * 1.2;
  const padding = (style: CSSStyleDeclaration, side: "Top" | "Bottom" | "Left"): number =>
    Number.parseFloat(style[`padding${side}`]) || 0;
  // In a tab or a fold that is closed, there is nothing to measure.
  const { top = padding(outer, "Top"), left = padding(outer, "Left") + padding(inner, "Left") } =
    insetOf(code, lineHeight) ?? {};
  const { height } = code.getBoundingClientRect();
  const box = create("div", { class: "rp-editor not-content", dir: "ltr" }, editor);
  const scheme = schemeOn(outer.backgroundColor);
  const followsPage = !scheme || scheme === schemeOn(getComputedStyle(document.body).backgroundColor);
  Object.assign(box.style, {
    minHeight: `${height}px`,
    margin: outer.margin,
    borderWidth: outer.borderWidth,
    borderRadius: outer.borderRadius,
    fontFamily: inner.fontFamily,
    fontSize: inner.fontSize,
    lineHeight: `${lineHeight}px`,
    // Colours that follow the page's theme go on doing so.
    ...(scheme && { background: followsPage ? "var(--rp-code-background)" : outer.backgroundColor }),
    colorScheme: followsPage ? "" : scheme,
  });
  const room = height - (code.offsetHeight - code.clientHeight) - lines * lineHeight;
  // Edits that are restored may be longer than the block.
  const spare = room < -1 ? Infinity : Math.max(0, room);
  const above = Math.max(0, Math.min(top, spare));
  const below = Math.min(spare - above, padding(outer, "Bottom") || above);
  box.style.setProperty("--rp-top", `${above}px`);
  box.style.setProperty("--rp-bottom", `${below}px`);
  box.style.setProperty("--rp-left", isNumbered ? "1ch" : `${Math.max(0, left)}px`);
  code.replaceWith(box);
  return box;
}
