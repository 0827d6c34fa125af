const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Characters that HTML or XML forbids, or that a reader could not see. */
const CONTROL = /[^\P{Cc}\t\n]|[\ufffe\uffff]/gu;

function pictureOf(control: string): string {
  const code = control.charCodeAt(0);
  return code < 0x20 ? String.fromCharCode(0x2400 + code) : "\ufffd";
}

/** Makes any text inert, between tags or in a quoted attribute, in HTML and in XML. */
export function escapeText(text: string): string {
  return text
    .toWellFormed()
    .replace(/\r\n/g, "\n")
    .replace(CONTROL, pictureOf)
    .replace(/[&<>"]/g, (character) => ENTITIES[character] ?? character);
}

export type Attributes = Record<string, string | number | boolean | undefined>;

export function attributesOf(attributes: Attributes): string {
  return Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([name, value]) => (value === true ? ` ${name}` : ` ${name}="${escapeText(String(value))}"`))
    .join("");
}

/** An element. `children` are HTML already, so text has to pass through `escapeText` first. */
export function tag(name: string, attributes: Attributes, ...children: string[]): string {
  return `<${name}${attributesOf(attributes)}>${children.join("")}</${name}>`;
}
