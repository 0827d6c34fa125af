// `RegExp.$1` and its kin tell of the last match in the realm, which the driver shares with the examples.

const Pattern = RegExp;
const { exec } = Pattern.prototype;
const { apply } = Reflect;
const { indexOf } = String.prototype;

const GROUPS = ["$1", "$2", "$3", "$4", "$5", "$6", "$7", "$8", "$9", "lastParen"] as const;
/** Matching a longer text again would slow every claim. */
const LONGEST = 10_000;

/** Returns a function that brings the present last match back, by making a match that looks the same. */
export function keepLastMatch(): () => void {
  const { input, leftContext, lastMatch, rightContext } = Pattern;
  const text = leftContext + lastMatch + rightContext;
  // A hardened realm has none of these.
  if (typeof text !== "string" || text.length > LONGEST) return () => {};
  let groups = "";
  for (let index = 0; index < GROUPS.length; index++) {
    const group = Pattern[GROUPS[index] as "$1"];
    groups += `(?=[^]{${apply(indexOf, text, [group])}}([^]{${group.length}}))`;
  }
  return () => {
    const same = new Pattern(`(?<=^${groups}[^]{${leftContext.length}})[^]{${lastMatch.length}}`, "y");
    same.lastIndex = leftContext.length;
    apply(exec, same, [text]);
    Pattern.input = input;
  };
}
