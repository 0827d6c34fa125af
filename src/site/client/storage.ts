// A browser may forbid storage. A choice then lasts as long as the page.

export function recall(key: string): string | null {
  try {
    return localStorage.getItem(`runpress:${key}`);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string): void {
  try {
    localStorage.setItem(`runpress:${key}`, value);
  } catch {}
}

export function forget(key: string): void {
  try {
    localStorage.removeItem(`runpress:${key}`);
  } catch {}
}

/** Where the playground keeps a reader's edits to this page. */
export const editsKey = (): string => `edits:${location.pathname.replace(/\/(index\.html)?$/, "")}`;
