#!/usr/bin/env bash
# Runs the shell examples of one scope. They are sourced into this very shell, so every name here has a prefix,
# and builtins that an example might redefine are called through `builtin`.
#
# shellcheck disable=SC2317 # Most functions are called from the trap, or from what is added to examples.

# A request is a line of assignments to the variables below.
__runpress_action='' __runpress_source='' __runpress_script='' __runpress_inbox='' __runpress_stdin=''
__runpress_on_failure='' __runpress_last='' __runpress_excused='' __runpress_folders=() __runpress_most=0
__runpress_job_limit=''

# Examples are free to use descriptors 3 to 9.
exec 250<&"${RUNPRESS_REQUESTS-3}" 251>&1 252>&2 3<&- 4>&- 5>&-
__runpress_mark=$RUNPRESS_MARK
__runpress_driver=${BASH_SOURCE[0]}
__runpress_options='' __runpress_running='' __runpress_unwinding='' __runpress_counts=()
unset RUNPRESS_MARK RUNPRESS_REQUESTS
shopt -s expand_aliases
# Sourcing adds a level to what `set -x` prints. Runpress counts this character and takes that level off.
PS4=$'\x1f '

# Sends an event with pairs of a field and its text.
__runpress_send() {
  local message="{\"event\":\"$1\"" text
  shift
  while (($#)); do
    text=${2//\\/\\\\}
    text=${text//\"/\\\"}
    text=${text//$'\n'/\\n}
    text=${text//$'\t'/\\t}
    message+=",\"$1\":\"${text//[[:cntrl:]]/}\""
    shift 2
  done
  builtin printf '%s%s}\n' "$__runpress_mark" "$message" >&251 || builtin kill -KILL $$
}

# Passes on the status of the command before it.
__runpress_status() {
  return "${1-$?}"
}

# Whether a status is no failure: a reader stopped listening, a counter passed zero, a killed job was
# collected, or a heredoc was read to its end. Under `set -e` they would all end a real script.
__runpress_is_harmless() {
  local counts='^(\(\(|let ).*(\+\+|--|[^=!<>]=[^=])' reads="read .*-[a-z]*d ?(''|\"\")" BASH_REMATCH
  [[ $- == *e* ]] && return 1
  (($1 == 141)) && return 0
  (($1 > 128)) && [[ $2 == wait* ]] && return 0
  (($1 == 1)) && [[ $2 =~ $counts || $2 =~ $reads ]]
}

# The first half of the ERR trap: reports a failed command, with the innermost place in the author's code.
__runpress_note() {
  local status=$? command=$BASH_COMMAND frame file='' line=''
  __runpress_failed=$status __runpress_again=$__runpress_unwinding
  [[ $__runpress_running && ! $__runpress_unwinding ]] || return "$status"
  __runpress_is_harmless "$status" "$command" && return "$status"
  for ((frame = ${#BASH_SOURCE[@]} - 1; frame > 0; frame--)); do
    [[ ${BASH_SOURCE[frame]%/*} == "${__runpress_driver%/*}" ]] && continue
    file=${BASH_SOURCE[frame]} line=${BASH_LINENO[frame - 1]}
    [[ $- != *e* && $status != 127 && $__runpress_excused == *" $file:$line "* ]] && return "$status"
  done
  __runpress_send failed status "$status" file "$file" line "$line" command "$command"
  [[ $__runpress_on_failure == continue ]] || __runpress_unwinding=yes
  return "$status"
}

# The second half: succeeds if the trap has to return from the function or file that it is in.
__runpress_must_return() {
  [[ $__runpress_unwinding ]] || return 1
  [[ $__runpress_on_failure == exit || $BASH_SUBSHELL != 0 ]] && builtin exit "$__runpress_failed"
  __runpress_leave
  ((${#BASH_SOURCE[@]} > 2))
}

# Sets the ERR trap, around the example's own if it has set one.
# shellcheck disable=SC2120 # Its arguments come from `trap -p`.
__runpress_arm() {
  local status=$? own
  builtin set -o errtrace
  builtin eval "builtin set -- $(builtin trap -p ERR)"
  own=${3-}
  # The example's handler hears of a failure once, and `case` leaves it the status.
  # shellcheck disable=SC2064 # That handler is meant to be expanded now.
  [[ $own == *__runpress_note* ]] ||
    builtin trap "{ __runpress_note && :; } 2>/dev/null; case \$__runpress_again in '') ${own:-:}"'
      esac
      if { __runpress_must_return; } 2>/dev/null; then return "$__runpress_failed"; fi' ERR
  return "$status"
}

# Follows a pipeline. Each argument matches a status that is no failure in its stage. This is not `pipefail`,
# which would change what an example's own conditions and `$?` see.
__runpress_piped() {
  local status=$? stages=("${PIPESTATUS[@]}") stage=0 allowed
  ((status == 0 && ${#stages[@]} == $#)) || return "$status"
  for allowed; do
    # The trap stays silent wherever the example tests the result, and then so does this.
    # shellcheck disable=SC2254 # It is a pattern.
    case ${stages[stage]} in
      0 | 141 | $allowed) ;;
      *) __runpress_status "${stages[stage]}" ;;
    esac
    stage=$((stage + 1))
  done
}

# Ends a substitution whose last command searched for something. Status 1 is passed on without being trapped.
__runpress_answered() {
  local status=$?
  ((status == 1)) && builtin exit 1
  return "$status"
}

# Prints where a sourced file is: where bash would find it, beside the article or in the project.
__runpress_locate() {
  local folder
  if [[ $1 != /* && ! -e $1 ]]; then
    for folder in "${__runpress_folders[@]}"; do
      __runpress_send sourced file "$folder/$1"
      [[ -f $folder/$1 ]] && builtin set -- "$folder/$1" && break
    done
  fi
  builtin printf %s "$1"
}

# Takes an event, a probe and, for the event that follows the statement, a field and its text.
__runpress_probe() {
  local status=$? count=${__runpress_counts[$2]-0}
  if ((count < __runpress_most * 2)); then
    __runpress_send "$1" probe "$2" "${3-text}" "${4-}"
    builtin printf '%s%s %s\n' "$__runpress_mark" "$1" "$2" >&252
  fi
  __runpress_counts[$2]=$((count + 1))
  return "$status"
}

__runpress_result() {
  local status=$?
  __runpress_send result line "$1" text "$2"
  return "$status"
}

__runpress_check() {
  local errors
  errors=$("$BASH" -n -O extglob "$__runpress_source" 2>&1) && [[ ! $errors ]] && return 0
  __runpress_send refused errors "$errors"
  return 1
}

# The script is sourced by a relative name, which is what `$0` and error messages then show.
__runpress_prepare() {
  __runpress_folder=$PWD __runpress_previous=${OLDPWD-} __runpress_unwinding=''
  __runpress_exit_trap=$(builtin trap -p EXIT)
  BASH_ARGV0=$__runpress_script
  builtin cd "$__runpress_inbox" || builtin exit 1
  __runpress_send running
  # `exit` and `exec` leave no time for a last word. None is missed: each failure is sent as it happens, and
  # a message that cannot be sent kills the shell.
  __runpress_send ending
}

# The first command of every script.
__runpress_enter() {
  builtin cd "$__runpress_folder" || builtin cd "$__runpress_inbox/../work" || builtin exit 1
  OLDPWD=$__runpress_previous
  __runpress_arm
  __runpress_running=yes
  [[ ! $__runpress_options ]] || builtin set "-$__runpress_options"
}

# The last command of every script. It puts aside the options that would trace or end the driver.
__runpress_leave() {
  local status=$? stages=("${PIPESTATUS[@]}") IFS=' '
  [[ $__runpress_running ]] || return 0
  __runpress_options=${-//[^eux]/} __runpress_running=''
  builtin set +eux
  __runpress_send left status "$status" stages "${stages[*]}"
}

__runpress_finish() {
  # Nothing follows, so an EXIT trap that this example set can have its turn.
  if [[ $__runpress_last && $(builtin trap -p EXIT) != "$__runpress_exit_trap" ]]; then
    __runpress_send finished
    [[ $__runpress_unwinding ]] || builtin exit 0
    builtin exit "$__runpress_failed"
  fi
}

# The arguments are files with what only some scopes need.
for __runpress_source; do
  # shellcheck disable=SC1090 # Each is checked by itself.
  builtin source "$__runpress_source"
done

while IFS= builtin read -r __runpress_request <&250; do
  builtin eval "$__runpress_request"
  if __runpress_check && [[ $__runpress_action == run ]] && __runpress_prepare; then
    exec <"$__runpress_stdin"
    # shellcheck disable=SC1090 # It is the example.
    builtin source "$__runpress_script"
    { __runpress_leave; } 2>/dev/null
    [[ ! $__runpress_job_limit ]] || __runpress_review_jobs "$__runpress_job_limit"
    __runpress_finish
  fi
  __runpress_send 'done'
  builtin printf '%s\n' "$__runpress_mark" >&252
done
# Only a stray `break` in an example leads here.
exit 1
