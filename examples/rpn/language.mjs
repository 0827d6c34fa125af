import path from "node:path";
import { driverSession } from "runpress/api";

const driver = path.join(import.meta.dirname, "driver.mjs");

/** @type {import("runpress/api").Language} */
export const rpn = {
  id: "rpn",
  label: "RPN",
  fences: ["rpn"],
  grammar: "text",
  extension: "rpn",
  comments: [],
  revision: "1",
  start: (context) => ({
    toolchain: () => ({ versions: [`Node ${process.versions.node}`] }),
    open: (scope) =>
      driverSession(context, scope, {
        launch: () => ({ command: process.execPath, args: [driver] }),
      }),
  }),
};
