// Once Download is pressed, the block says how to run the file.
import { closest, create } from "./dom.ts";
import { labels } from "./labels.ts";

export function enableDownloads(): void {
  document.addEventListener("click", (event) => {
    const link = closest(event, ".rp-download[data-command]");
    const caption = link?.closest("figcaption");
    if (!link || !caption || caption.nextElementSibling?.matches(".rp-command")) return;
    const command = link.dataset.command as string;
    const label = link.getAttribute("download")?.endsWith(".zip") ? labels.unzipAndRunWith : labels.runWith;
    const [before = "", after = ""] = label.split("{command}");
    const note = create("p", { class: "rp-command", role: "status" });
    caption.after(note);
    // A screen reader announces only what is added to a live region that is already there.
    requestAnimationFrame(() =>
      note.append(
        create("span", {}, before, create("code", {}, command), after),
        create("button", { class: "rp-copy", type: "button", "data-code": command }, labels.copy),
      ),
    );
  });
}
