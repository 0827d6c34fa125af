// The packages of the standard library that a fragment can use without importing them.
import type { Choices, Used } from "../compiled/dialect.ts";
import { packageName } from "./syntax.ts";

const STANDARD =
  `archive/tar archive/zip bufio bytes cmp compress/bzip2 compress/flate compress/gzip compress/zlib
  container/heap container/list container/ring context crypto crypto/aes crypto/cipher crypto/ecdh crypto/ecdsa
  crypto/ed25519 crypto/elliptic crypto/hmac crypto/md5 crypto/rsa crypto/sha1 crypto/sha256 crypto/sha3
  crypto/sha512 crypto/subtle crypto/tls crypto/x509 database/sql embed encoding encoding/base32 encoding/base64
  encoding/binary encoding/csv encoding/gob encoding/hex encoding/json encoding/pem encoding/xml errors expvar flag
  fmt go/ast go/format go/parser go/token go/types hash hash/adler32 hash/crc32 hash/crc64 hash/fnv hash/maphash
  html image image/color image/draw image/gif image/jpeg image/png io io/fs io/ioutil iter log log/slog maps math
  math/big math/bits math/cmplx math/rand mime mime/multipart net net/http net/http/cookiejar net/http/httptest
  net/http/httputil net/mail net/netip net/rpc net/textproto net/url os os/exec os/signal os/user path
  path/filepath reflect regexp runtime runtime/debug runtime/pprof slices sort strconv strings sync sync/atomic
  syscall testing testing/fstest testing/iotest testing/quick testing/synctest text/scanner text/tabwriter
  text/template time unicode unicode/utf16 unicode/utf8 unique unsafe weak`.split(/\s+/);

/** Packages that share a name with one above, and what only they have. */
const NAMESAKES: [RegExp, string][] = [
  [/\brand\.(?:Reader|Prime|Text)\b/, "crypto/rand"],
  [/\brand\.(?:N|\w*[a-z\d]N|NewPCG|NewChaCha8)\(/, "math/rand/v2"],
  [/\btemplate\.(?:HTML|JS|CSS|URL)\b/, "html/template"],
];

export function supply({ code, names }: Used, declared: ReadonlySet<string>, choices: Choices): string[] {
  const all = [...STANDARD, ...NAMESAKES.filter(([sign]) => sign.test(code)).map(([, path]) => path)];
  const paths = [...new Map(all.map((path) => [packageName(path), path]))]
    .filter(([name]) => names.has(name) && code.includes(`${name}.`) && !declared.has(name))
    .filter(([, path]) => !choices.has(`unused ${path}`))
    .map(([, path]) => `"${path}"`);
  return paths.length > 1
    ? [`import (\n\t${paths.sort().join("\n\t")}\n)`]
    : paths.map((path) => `import ${path}`);
}

export function isUnused(text: string, [name]: readonly string[], used: Used, choices: Choices): boolean {
  return (name !== undefined && !used.names.has(name)) || choices.has(`unused ${/"(.*)"/.exec(text)?.[1]}`);
}
