#!/usr/bin/env bash
# Lints, type-checks and checks the format of the repository's Python, Ruby, shell, Rust, Go, C and C++ files.
# With --write it formats them first. On Debian: apt-get install black flake8 mypy rubocop shellcheck shfmt
# clang-format g++ golang-go rustc rustfmt
set -euo pipefail
cd "$(dirname "$0")/.."

readonly WIDTH=110

files() {
  git ls-files --cached --others --exclude-standard -- "$@" ':!test/fixtures' ':!examples'
}
mapfile -t python < <(files '*.py')
mapfile -t ruby < <(files '*.rb')
mapfile -t shell < <(files '*.sh' .ci/run)
mapfile -t rust < <(files '*.rs')
mapfile -t go < <(files '*.go')
mapfile -t native < <(files 'src/*.c' 'src/*.h' 'src/*.hpp')

black=(black --quiet --line-length "$WIDTH")
rubocop=(rubocop --config scripts/rubocop.yml --cache false --format emacs)
shfmt=(shfmt --indent 2 --case-indent)
rustfmt=(rustfmt --edition 2021 --config "max_width=$WIDTH")
clang_format=(clang-format --style "{BasedOnStyle: Google, IndentWidth: 4, ColumnLimit: $WIDTH}")

if [[ ${1-} == --write ]]; then
  "${black[@]}" "${python[@]}"
  "${shfmt[@]}" --write "${shell[@]}"
  "${rustfmt[@]}" "${rust[@]}"
  gofmt -w "${go[@]}"
  "${clang_format[@]}" -i "${native[@]}"
  rubocop+=(--autocorrect)
fi

"${black[@]}" --check --diff "${python[@]}"
# E203 forbids the spaces that black puts in slices.
flake8 --max-line-length "$WIDTH" --extend-ignore E203 "${python[@]}"
mypy --strict --no-error-summary --cache-dir /dev/null "${python[@]}"
"${rubocop[@]}" "${ruby[@]}"
"${shfmt[@]}" --diff "${shell[@]}"
shellcheck "${shell[@]}"

"${rustfmt[@]}" --check "${rust[@]}"
for file in "${rust[@]}"; do
  rustc --edition 2021 --crate-type lib --deny warnings --emit metadata=- "$file" >/dev/null
done
diff /dev/null <(gofmt -d "${go[@]}")
go vet "${go[@]}"
"${clang_format[@]}" --dry-run --Werror "${native[@]}"
warnings=(-fsyntax-only -Wall -Wextra -Werror -I src/languages/c)
cc "${warnings[@]}" src/languages/c/runtime.c
c++ "${warnings[@]}" -std=c++11 -x c++ src/languages/cpp/runpress.hpp
