// Types are in `title` attributes, which work without a script. Here they also answer to focus and touch.
import { closest, create } from "./dom.ts";

const MARGIN = 8;

export function enableHovers(): void {
  const tip = create("div", { id: "rp-tip", role: "tooltip" });
  let owner: HTMLElement | null = null;

  const hide = (): void => {
    owner?.removeAttribute("aria-describedby");
    owner = null;
    tip.remove();
  };
  const show = (token: HTMLElement): void => {
    token.dataset.type ??= token.title;
    token.removeAttribute("title");
    token.setAttribute("aria-describedby", tip.id);
    owner = token;
    tip.textContent = token.dataset.type;
    tip.style.left = "0";
    document.body.append(tip);
    const { left, bottom } = token.getBoundingClientRect();
    const rightmost = document.documentElement.clientWidth - tip.offsetWidth - MARGIN;
    tip.style.left = `${scrollX + Math.max(MARGIN, Math.min(left, rightmost))}px`;
    tip.style.top = `${scrollY + bottom}px`;
  };
  const follow = (event: Event): void => {
    const token = closest(event, ".rp-hover");
    if (token === owner || event.target === tip) return;
    hide();
    if (token) show(token);
  };
  document.addEventListener("mouseover", follow);
  document.addEventListener("focusin", follow);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
}
