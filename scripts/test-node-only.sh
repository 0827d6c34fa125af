#!/usr/bin/env bash
# Runs `npm test` as on a machine that has only Node: the PATH holds Node, npm and Debian's basic commands.
# A test that fails here uses a tool without saying so. See test/support/tools.ts.
set -euo pipefail
cd "$(dirname "$0")/.."

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
dpkg-query --listfiles bash coreutils dash diffutils findutils grep gzip sed tar |
  grep -E '^(/usr)?/bin/.' |
  xargs ln --symbolic --force --target-directory="$folder"
ln --symbolic "$(command -v node)" "$(command -v npm)" "$(command -v npx)" "$folder"

# Under CI=true a missing tool is a failure.
env --unset=CI --unset=JAVA_HOME PATH="$folder" npm test -- "$@"
