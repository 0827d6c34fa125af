import type { Workspace } from "../../process/workspace.ts";
import type { Context, Fault, Session } from "../language.ts";

/** A session that answers every example with the reasons why its scope cannot start. */
export function refusedSession({ sandbox }: Context, faults: Fault[]): Session {
  let workspace: Workspace | undefined;
  return {
    get workspace() {
      workspace ??= sandbox.workspace();
      return workspace;
    },
    perform: async ({ action }) => (action === "save" ? {} : { faults }),
    async close() {
      await workspace?.remove();
      return [];
    },
  };
}
