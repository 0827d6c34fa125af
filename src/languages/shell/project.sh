# shellcheck shell=bash
# What a project's shell has besides. Its packages were installed beforehand, so install commands need no network.

export npm_config_offline=true npm_config_update_notifier=false CARGO_NET_OFFLINE=true GOTOOLCHAIN=local
export GOPROXY=${GOPROXY:-off} GOFLAGS="${GOFLAGS-} -buildvcs=false" CGO_ENABLED=0
__runpress_project=$PWD __runpress_own_folder=${BASH_SOURCE[0]%/*}

npm() {
  case ${1-} in
    install | i | add | ci) node "$__runpress_own_folder/npm-install.mjs" "${@:2}" ;;
    *) command npm "$@" ;;
  esac
}

# On a terminal, curl shows no progress meter beside an answer.
if builtin type -P curl >/dev/null; then
  curl() { command curl --no-progress-meter "$@"; }
fi

# Takes the Python, then pip's arguments.
__runpress_pip() {
  if [[ ${2-} != install ]]; then
    command "$1" -m pip "${@:2}"
    return
  fi
  [[ " $* " == *" . "* ]] && export PYTHONPATH=$PWD:$PWD/src${PYTHONPATH:+:$PYTHONPATH}
  command "$1" "$__runpress_own_folder/pip_install.py" "${@:3}"
}

__runpress_python() {
  if [[ ${2-} == -m && ${3-} == pip ]]; then __runpress_pip "$1" "${@:4}"; else command "$@"; fi
}

pip() { __runpress_pip python3 "$@"; }
pip3() { __runpress_pip python3 "$@"; }
python3() { __runpress_python python3 "$@"; }
python() { __runpress_python "$(builtin type -P python || builtin echo python3)" "$@"; }

# Takes a tool and a file. It works on a copy, so that it leaves no lock file or build folder in the project.
__runpress_check_with() (
  builtin set +eux
  builtin trap - ERR
  copy=$TMPDIR/runpress-check manifest=Cargo.toml folder=$(dirname "$2")
  [[ $1 == go ]] && manifest=go.mod
  rm -rf "$copy" && mkdir "$copy" && builtin cd "$__runpress_project" || builtin exit
  tar -c --exclude target --exclude node_modules . | tar -x -C "$copy"
  [[ -e ../.cargo ]] && cp -RL ../.cargo "$copy"
  while [[ $folder != . && ! -e $folder/$manifest ]]; do folder=$(dirname "$folder"); done
  builtin cd "$copy/$folder" || builtin exit
  file=${2#"$folder/"}
  export CARGO_TARGET_DIR=$TMPDIR/runpress-check-target RUSTFLAGS=-Awarnings
  if [[ $1 == cargo && -e $manifest ]]; then
    check=(cargo check --quiet --all-targets --message-format short)
  elif [[ $1 == cargo ]]; then
    check=(rustc --edition 2021 --crate-type lib --emit metadata --error-format short -Awarnings "$file")
  elif [[ -e $manifest ]]; then
    check=(go list -export -test "./$(dirname "$file")")
  else
    check=(go list -export -test "$(dirname "$file")"/*.go)
  fi
  if ! errors=$("${check[@]}" 2>&1 >/dev/null); then
    __runpress_send uncompiled folder "$folder" errors "$errors"
  elif [[ ${check[0]} == cargo ]] && ! grep -rqsF --include '*.d' "$file" "$CARGO_TARGET_DIR"; then
    __runpress_send unused
  fi
)
