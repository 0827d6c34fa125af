import type { Download, Step } from "../language.ts";
import { MUTED, scriptDownload } from "../common/script.ts";

const END = /^__END__$/m;

const quoted = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;

function render({ snippet, outcome }: Step, mustSurvive: boolean): string {
  const [code = ""] = snippet.code.split(END);
  const body = code.trimEnd();
  // The code is not indented, which would change its heredocs.
  if (mustSurvive)
    return `begin\n${body}\nrescue Exception => error\n  puts "#{error.message} (#{error.class})"\nend`;
  return outcome.echo ? `_ = begin\n${body}\nend\nputs "=> #{_.inspect}"` : body;
}

export function download(steps: readonly Step[]): Download {
  const ran = steps.filter(({ snippet }) => snippet.action === "run").map(({ snippet }) => snippet.code);
  const data = ran.findLast((code) => END.test(code));
  // A magic comment counts only at the top of a file.
  const magic = /^# *frozen_string_literal: *true$/m.exec(ran.length > 1 ? (ran.at(-1) ?? "") : "") ?? [];
  return scriptDownload(steps, {
    extension: "rb",
    command: (file) => `ruby -I. ${file}`,
    render,
    mute: [
      `# ${MUTED}\nshown_output = $stdout.dup\n$stdout.reopen(File::NULL, "w")`,
      "$stdout.reopen(shown_output)",
    ],
    withArgs: (args) => [
      `given_arguments = ARGV.dup\nARGV.replace([${args.map(quoted).join(", ")}])`,
      "ARGV.replace(given_arguments)",
    ],
    withInput: (text) => [`require "stringio"\n$stdin = StringIO.new(${quoted(text)})`, "$stdin = STDIN"],
    readsInput: /\b(?:gets|stdin|STDIN|ARGF)\b/,
    join: (parts) => [...magic, ...parts, ...(data ? [data.slice(data.search(END))] : [])].join("\n\n"),
  });
}
