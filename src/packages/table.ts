import type { Ecosystem } from "./ecosystem.ts";

/** By the name that locks use. Each is loaded only when an article needs it. */
const ECOSYSTEMS = {
  node: async () => (await import("./npm/node.ts")).node,
  npm: async () => (await import("./npm/npm.ts")).npm,
  pypi: async () => (await import("./pypi/pypi.ts")).pypi,
  crate: async () => (await import("./crate.ts")).crate,
  go: async () => (await import("./go.ts")).go,
} satisfies Record<string, () => Promise<Ecosystem>>;

export type EcosystemId = keyof typeof ECOSYSTEMS;

export const ECOSYSTEM_IDS = Object.keys(ECOSYSTEMS) as EcosystemId[];

export const loadEcosystem = (id: EcosystemId): Promise<Ecosystem> => ECOSYSTEMS[id]();

/** Splits an entry of `dependencies`, such as `npm:zod@3`. Without a known prefix it is a Maven coordinate. */
export function splitPrefix(entry: string): { ecosystem: EcosystemId; text: string } | undefined {
  const [, prefix, text = ""] = /^\s*(\w+):(.*)$/s.exec(entry) ?? [];
  // Node itself is chosen with the setting `node`.
  const ecosystem = ECOSYSTEM_IDS.find((id) => id !== "node" && id === prefix?.toLowerCase());
  return ecosystem && { ecosystem, text: text.trim() };
}
