import type { Language } from "../language.ts";
import { MUTED, scriptDownload, shellWord } from "../common/script.ts";
import { transcript } from "./transcript.ts";

export const shell: Language = {
  id: "shell",
  label: "Shell",
  fences: ["sh", "bash", "shell", "console"],
  grammar: "bash",
  extension: "sh",
  runsOnlyWhenAsked: true,
  ecosystems: ["npm", "pypi", "crate", "go"],
  versionSettings: ["python", "node"],
  comments: [["#"]],
  values: { constants: [], quotes: "\"'" },
  missingName: /([^\s:]+): (?:command not found|unbound variable)/,
  transcript,
  // An expansion gives its text, and anything else is a command, which gives its output.
  inline: (expression) => (/^[$"]/.test(expression) ? ["(builtin set -u; echo ", "\n)"] : ["", ""]),
  start: async (context) => (await import("./engine.ts")).shellEngine(context),
  download: (steps) =>
    scriptDownload(steps, {
      extension: "sh",
      command: (file) => `bash ${file}`,
      mute: [`# ${MUTED}\nexec 9>&1 >/dev/null`, "exec >&9 9>&-"],
      withArgs: (args) => [
        `given_arguments=("$@")\nset -- ${args.map(shellWord).join(" ")}`,
        `set -- "\${given_arguments[@]}"`,
      ],
      withInput: (text) => [`exec 8<&0 < <(printf %s ${shellWord(text)})`, "exec <&8 8<&-"],
      // A block stops at its first failure, and a subshell is the one way to stop only that block.
      render: ({ snippet }, mustSurvive) =>
        mustSurvive && !snippet.interactive
          ? `set +e\n(\nset -e\n${snippet.code}\n) 2>/dev/null`
          : snippet.code,
    }),
};
