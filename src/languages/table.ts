import { c } from "./c/index.ts";
import { clojure } from "./clojure/index.ts";
import { cpp } from "./cpp/index.ts";
import { go } from "./go/index.ts";
import { groovy } from "./groovy/index.ts";
import { java } from "./java/index.ts";
import type { Language } from "./language.ts";
import { postgres } from "./postgres/index.ts";
import { python } from "./python/index.ts";
import { ruby } from "./ruby/index.ts";
import { rust } from "./rust/index.ts";
import { scala } from "./scala/index.ts";
import { shell } from "./shell/index.ts";
import { sql } from "./sql/index.ts";
import { javascript, typescript } from "./typescript/index.ts";

/** The built-in languages. Each loads its engine only when an article needs it. */
export const BUILT_IN: readonly Language[] = [
  typescript,
  javascript,
  groovy,
  scala,
  java,
  clojure,
  python,
  ruby,
  postgres,
  sql,
  shell,
];

/** These are built in too, and run only where `languages` names them. */
export const OPTIONAL: readonly Language[] = [rust, go, c, cpp];
