// The standard headers that a fragment gets without including them.
import type { Choices, Used } from "../compiled/dialect.ts";

/** Each header with a pattern for its names. A name that is missing here only costs one more compile. */
export type Headers = Record<string, string>;

export const C_HEADERS: Headers = {
  "assert.h": "assert|static_assert",
  "complex.h": "creal|cimag|cabs",
  "ctype.h": "is(?:alnum|alpha|digit|lower|upper|space|punct|print|xdigit|cntrl)|to(?:upper|lower)",
  "errno.h": "errno|E(?:DOM|RANGE|INVAL|NOENT|NOMEM|AGAIN|INTR)",
  "float.h": "L?(?:FLT|DBL)_\\w+",
  "inttypes.h": "(?:PRI|SCN)[diuxX]\\w+",
  "limits.h": "CHAR_BIT|[US]?(?:CHAR|SHRT|INT|LONG|LLONG)_M(?:IN|AX)",
  "locale.h": "setlocale",
  "math.h":
    "(?:sqrt|cbrt|pow|fabs|floor|ceil|l?round|trunc|fmod|fmin|fmax|a?sin|a?cos|a?tan2?|exp|log(?:2|10)?|hypot|nextafter)f?|isnan|isinf|NAN|INFINITY|M_[A-Z]\\w*",
  "pthread.h": "pthread_\\w+",
  "setjmp.h": "setjmp|longjmp|jmp_buf",
  "signal.h": "signal|raise|sigaction|SIG[A-Z_]+",
  "stdalign.h": "alignof|alignas",
  "stdarg.h": "va_\\w+",
  "stdatomic.h": "atomic_\\w+",
  "stdbool.h": "bool|true|false",
  "stddef.h": "size_t|ptrdiff_t|NULL|offsetof",
  "stdint.h": "u?int\\w+_t|U?INT\\w+_M(?:IN|AX)|SIZE_MAX",
  "stdio.h":
    "v?(?:f|s|sn)?(?:printf|scanf)|f?(?:puts|putc|getc)|(?:put|get)char|f(?:open|close|read|write|gets|flush|seek|tell|eof)|getline|perror|remove|rewind|FILE|EOF|std(?:in|out|err)",
  "stdlib.h":
    "(?:m|c|re)alloc|free|exit|atexit|abort|l?abs|ato[ifl]|strto\\w+|qsort|bsearch|s?rand|getenv|system|EXIT_\\w+",
  "string.h": "str(?:n?(?:cpy|cat|cmp|dup|len)|r?chr|str|tok|c?spn|error)|mem(?:cpy|move|set|cmp|chr)",
  "time.h": "time|clock|time_t|clock_t|strftime|mktime|(?:gm|local)time|timespec|nanosleep",
  "unistd.h": "fork|u?sleep|getpid|ssize_t|STD\\w+_FILENO",
  "wchar.h": "wchar_t|wcs\\w+|wprintf",
};

/** These define everyday words, such as `I` and `read`, so they are given only for their own names. */
const INTRUSIVE = /^(?:complex\.h|unistd\.h|stdatomic\.h|execution)$/;

/** Comments, strings and members. */
const NOT_NAMES = /\/\/[^\n]*|\/\*.*?\*\/|"(?:\\.|[^"\\\n])*"|(?:\.|->)\w+/gs;

export function supplier(
  headers: Headers,
): (used: Used, declared: ReadonlySet<string>, choices: Choices) => string[] {
  const patterns = Object.entries(headers).map(([header, names]) => ({
    header,
    names: new RegExp(`^(?:${names})$`),
  }));
  return ({ code }, declared, choices) => {
    const bare = code.replace(NOT_NAMES, " ");
    const words = [...bare.matchAll(/(std::)?\b([A-Za-z_]\w*)/g)].flatMap(([, std, name = ""]) =>
      std || !declared.has(name) ? name : [],
    );
    // `auto sizes = {1, 2}` and `for (int n : {1, 2})` use this type without naming it.
    const unique = [
      ...new Set(words),
      ...(/(?:\bauto\b[^;=]*=|[^:]:)\s*\{/.test(bare) ? ["initializer_list"] : []),
    ];
    return patterns.flatMap(({ header, names }) => {
      if (unique.some((word) => names.test(word))) return `#include <${header}>`;
      return choices.has("all imports") && !INTRUSIVE.test(header)
        ? `#if __has_include(<${header}>)\n#include <${header}>\n#endif`
        : [];
    });
  };
}
