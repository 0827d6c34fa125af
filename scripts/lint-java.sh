#!/usr/bin/env bash
# Checks the format of the JVM host's and adapters' Java sources, and compiles them with every warning
# as an error. With --write it formats them instead of checking.
set -euo pipefail
cd "$(dirname "$0")/.."

# The newest release that runs on JDK 17.
formatter=com.google.googlejavaformat:google-java-format:1.28.0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Prints the class path of a language's default toolchain, or of a coordinate.
class_path() {
  node scripts/jvm-class-path.mjs "$1"
}

mode=(--dry-run --set-exit-if-changed)
if [[ ${1-} == --write ]]; then mode=(--replace); fi
exports=()
for package in api code file parser tree util; do
  exports+=("--add-exports=jdk.compiler/com.sun.tools.javac.$package=ALL-UNNAMED")
done
formatter_jars=$(class_path "$formatter")
if ! java -XX:TieredStopAtLevel=1 "${exports[@]}" -cp "$formatter_jars" com.google.googlejavaformat.java.Main \
  --skip-reflowing-long-strings "${mode[@]}" src/languages/jvm/host/*.java src/languages/*/adapter/*.java; then
  echo "Run \`bash scripts/lint-java.sh --write\` to format the files above." >&2
  exit 1
fi

# -path: some jars name others in their manifests that Maven does not bring.
lint=(javac -J-XX:TieredStopAtLevel=1 -proc:none -encoding UTF-8 "-Xlint:all,-path" -Werror)
"${lint[@]}" -d "$scratch/host" src/languages/jvm/host/*.java
for language in groovy scala java clojure; do
  jars=$(class_path "$language")
  "${lint[@]}" -d "$scratch/$language" -cp "$scratch/host:$jars" src/languages/"$language"/adapter/*.java
done
echo "The Java sources are formatted and compile without warnings."
