// The commands in a terminal session that was not run, whatever its shell and prompts.
import { isIncomplete } from "../../languages/shell/syntax.ts";

const SESSIONS = /^(?:console|terminal|(?:sh|bash|shell|zsh|ps1?|pwsh|powershell)-?(?:session|con))$/;
const SCRIPTS = /^(?:(?:ba|z|k|c|tc|fi)?sh|shell(?:script)?|powershell|pwsh|ps1?|bat(?:ch)?|cmd|dos)$/;
const PLAIN = /^(?:text|txt|plain(?:text)?|)$/;

const ENVIRONMENT = String.raw`^\s*(?:\([\w.-]+\) ?)?`;
/** `ann@host:~/src$ `, `[root@host /]# `, `ann@mac src % `, `~/src $ `, `bash-5.2# `, `host% `, `$ `, `% ` and `❯ `. */
const UNIX = new RegExp(
  String.raw`${ENVIRONMENT}(?:(?:\[[\w.-]+@[^\]]+\]|[\w.-]+@[\w.-]+(?:[: ]\S+)?|~\S*|/(?= [$#])|(?:ba|z)?sh-[\d.]+) ?[$%#>]|[a-z][\w.-]*%|[$%❯λ]|➜(?:  \S+(?: git:\(\S+\))?(?: ✗)?)?)(?: +|$)`,
);
/** `PS> `, `PS C:\src> ` and `C:\src>`. */
const WINDOWS = new RegExp(String.raw`${ENVIRONMENT}(?:PS(?: [^>]*)?|[A-Z]:\\[^>]*)> *`);
/** After `# `, these are the superuser's commands and not the first word of a comment. */
const AS_ROOT =
  /^\s*# (?:\.?\/[\w.]|(?:apt(?:-get)?|dnf|yum|zypper|apk|pkg|snap|pip3?|npm|gem) (?:-|install|update|upgrade|add|remove)|[a-z][\w.-]* (?:--?[a-z]|\/\w)|(?:systemctl|journalctl|modprobe|useradd|usermod|chown|chmod|sysctl|iptables|ufw|whoami|mkdir|ls|cd|rm)\b)/;
const ROOT = /^\s*# /;

function promptsOf(name: string, lines: string[]): ((line: string) => string | undefined) | undefined {
  const isSession = SESSIONS.test(name);
  if (!isSession && !SCRIPTS.test(name) && !PLAIN.test(name)) return undefined;
  const usual = (line: string): string | undefined => (UNIX.exec(line) ?? WINDOWS.exec(line))?.[0];
  const written = lines.filter((line) => line.trim());
  const first = written.find((line) => !ROOT.test(line)) ?? "";
  // Beside another prompt, or in a script, `#` more often starts a comment.
  const isRoot = (line: string): boolean =>
    isSession && !lines.some(usual) ? /^\s*# [^A-Z]/.test(line) : AS_ROOT.test(line);
  const isRootOnly = written.filter((line) => ROOT.test(line)).every(isRoot) && isRoot(written[0] ?? "");
  // In a script, a command that is commented out is followed by others, and not by output.
  const hasCommands = written.some((line) => /^\s*(?:[a-z./$]|\w+=)/.test(line));
  const opensWithPrompt = PLAIN.test(name)
    ? /^\s*\$ [a-z.]/.test(first) || WINDOWS.test(first)
    : usual(first);
  if (!isSession && !opensWithPrompt && !(SCRIPTS.test(name) && isRootOnly && !hasCommands)) return undefined;
  const isBare = !lines.some(usual) && /^\s*> /.test(first);
  return (line) =>
    usual(line) ?? (isBare ? /^\s*> /.exec(line)?.[0] : isRoot(line) ? ROOT.exec(line)?.[0] : undefined);
}

/** Nothing if the block is no session. */
export function commandsIn(name: string, text: string): string | undefined {
  const lines = text.split("\n");
  const promptIn = promptsOf(name, lines);
  const commands: string[] = [];
  let goesOn = false;
  let isWindows = false;
  for (const line of promptIn ? lines : []) {
    const prompt = promptIn?.(line);
    const further = /^(?:>>?|(?:heredoc|d?quote|for|while|if|then|pipe|cmdand)>|More\?)(?: |$)/.exec(
      line,
    )?.[0];
    if (goesOn || (isWindows && further === ">> "))
      commands.push(`${commands.pop()}\n${line.slice(further?.length)}`);
    else if (prompt === undefined) continue;
    else commands.push(line.slice(prompt.length));
    if (prompt !== undefined && !goesOn)
      isWindows = WINDOWS.test(prompt) || /^(?:p|bat|cmd|dos)(?!lain)/.test(name);
    const command = commands.at(-1) as string;
    goesOn = isWindows ? /[`^|]$/.test(command) : isIncomplete(command);
  }
  return commands.some(Boolean) ? commands.filter(Boolean).join("\n") : undefined;
}
