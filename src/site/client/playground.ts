// All that a page has of the playground until Edit is pressed.
import { closest } from "./dom.ts";
import { labels } from "./labels.ts";
import { editsKey, recall } from "./storage.ts";

let retry = "";

async function load({ dataset }: HTMLElement) {
  const programs = new URL(dataset.program ?? "", location.href);
  try {
    return await import(/* @vite-ignore */ new URL(dataset.editor + retry, programs).href);
  } catch (error) {
    // A browser remembers an import that failed, so another try needs another address.
    retry = `?${Date.now()}`;
    throw error;
  }
}

document.addEventListener("click", async (event) => {
  const button = closest(event, ".rp-try");
  if (!button || button.ariaBusy) return;
  button.ariaBusy = "true";
  button.dataset.label ??= button.textContent;
  try {
    await (await load(button)).edit(button);
    button.textContent = button.dataset.label;
  } catch (error) {
    console.error(error);
    Object.assign(button, { ariaLive: "polite", textContent: labels.editFailed });
  }
  button.ariaBusy = null;
});

async function restore(): Promise<void> {
  const buttons = [...document.querySelectorAll<HTMLElement>(".rp-try")];
  if (buttons[0] && recall(editsKey())?.includes('"isOpen":true'))
    await (await load(buttons[0])).restore(buttons);
}

void restore();
document.addEventListener("astro:page-load", restore);
