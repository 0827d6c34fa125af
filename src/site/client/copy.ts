import { closest } from "./dom.ts";
import { labels } from "./labels.ts";

const CONFIRMATION_TIME = 2000;

/** The code as a reader would type it: no prompts, answers or deleted lines. */
function codeOf(figure: Element): string {
  const code = figure.querySelector(".rp-code")?.cloneNode(true) as Element;
  for (const part of code.querySelectorAll(".rp-prompt, samp, del")) part.remove();
  return code.textContent.trimEnd();
}

export async function copy(button: HTMLElement, text: string): Promise<void> {
  button.ariaLive = "polite";
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = labels.copied;
  } catch {
    button.textContent = labels.copyRefused;
  }
  setTimeout(() => button.replaceChildren(labels.copy), CONFIRMATION_TIME);
}

export function enableCopying(): void {
  document.addEventListener("click", (event) => {
    const button = closest(event, ".rp-copy");
    const figure = button?.closest(".rp-example");
    if (button && figure) void copy(button, button.getAttribute("data-code") ?? codeOf(figure));
  });
}
