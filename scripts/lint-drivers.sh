#!/usr/bin/env bash
# Lints, type-checks and checks the format of the repository's Python, Ruby and shell files.
# With --write it formats them first. On Debian: apt-get install black flake8 mypy rubocop shellcheck shfmt
set -euo pipefail
cd "$(dirname "$0")/.."

readonly WIDTH=110

files() {
  git ls-files --cached --others --exclude-standard -- "$@" ':!test/fixtures' ':!examples'
}
mapfile -t python < <(files '*.py')
mapfile -t ruby < <(files '*.rb')
mapfile -t shell < <(files '*.sh' .ci/run)

black=(black --quiet --line-length "$WIDTH")
rubocop=(rubocop --config scripts/rubocop.yml --cache false --format emacs)
shfmt=(shfmt --indent 2 --case-indent)

if [[ ${1-} == --write ]]; then
  "${black[@]}" "${python[@]}"
  "${shfmt[@]}" --write "${shell[@]}"
  rubocop+=(--autocorrect)
fi

"${black[@]}" --check --diff "${python[@]}"
# E203 forbids the spaces that black puts in slices.
flake8 --max-line-length "$WIDTH" --extend-ignore E203 "${python[@]}"
mypy --strict --no-error-summary --cache-dir /dev/null "${python[@]}"
"${rubocop[@]}" "${ruby[@]}"
"${shfmt[@]}" --diff "${shell[@]}"
shellcheck "${shell[@]}"
