# shellcheck shell=bash
# Commands that stay running while later examples run. The driver sources this file.

# By number: each one's process, and what showed that it was ready.
__runpress_jobs=() __runpress_readiness=()

__runpress_stop_tree() {
  local child children
  children=$(pgrep -P "$1" 2>/dev/null || grep -ls "^PPid:[[:space:]]*$1\$" /proc/[0-9]*/status | cut -d/ -f3)
  builtin kill -KILL "$1" 2>/dev/null
  for child in $children; do __runpress_stop_tree "$child"; done
}

# Where the system lists its sockets, none is opened, since a server might log or answer only one connection.
__runpress_listens() {
  if [[ -r /proc/net/tcp ]]; then
    grep -qs "^ *[0-9]*: [0-9A-F]*:$(builtin printf %04X "$1") [0-9A-F:]* 0A " /proc/net/tcp /proc/net/tcp6
  else
    (: <>"/dev/tcp/localhost/$1") 2>/dev/null
  fi
}

# Takes a job's number and the limit on output. Sets the state to what has gone wrong with the job, if anything.
__runpress_examine() {
  local file=$__runpress_jobs_folder/$1
  __runpress_state=''
  [[ -s $file.status ]] && __runpress_state=$(<"$file.status")
  # A command may start its server and end.
  [[ $__runpress_state == 0 ]] && builtin kill -0 "${__runpress_jobs[$1]}" 2>/dev/null && __runpress_state=''
  (($(wc -c <"$file.log") > $2)) && __runpress_state=flooded
  [[ $__runpress_state ]]
}

__runpress_is_ready() {
  if [[ $2 =~ ^[0-9]+$ ]]; then __runpress_listens "$2"; else [[ $(<"$1") == *"$2"* ]]; fi
}

# Takes a number, the code, a port or text that shows it is ready, the seconds to wait, and the limit on output.
__runpress_background() {
  local number=$1 ready=$3 file other size='' deadline=$((SECONDS + $4 + 1)) -
  # No command here is the example's, so none that fails is reported.
  local __runpress_running=''
  builtin set +eux
  __runpress_jobs_folder=${__runpress_jobs_folder:-$(mktemp -d)}
  file=$__runpress_jobs_folder/$number
  # Starting a server again replaces the one that is running.
  for other in "${!__runpress_jobs[@]}"; do
    [[ $ready && ${__runpress_readiness[other]} == "$ready" ]] || continue
    __runpress_stop_tree "${__runpress_jobs[other]}"
    builtin unset "__runpress_jobs[other]"
    while [[ $ready =~ ^[0-9]+$ ]] && __runpress_listens "$ready" && ((SECONDS < deadline)); do sleep 0.05; done
  done
  if [[ $ready =~ ^[0-9]+$ ]] && __runpress_listens "$ready"; then
    __runpress_send background job "$number" state taken
    return 0
  fi
  : >"$file.log"
  (
    builtin trap - ERR
    {
      (
        builtin set -e
        builtin eval "$2"
      )
      builtin echo $? >"$file.status"
    } 2>&1 | tee "$file.log" | head -c "$(($5 + 1))" >/dev/null
  ) </dev/null >/dev/null 2>&1 250<&- 251>&- 252>&- &
  __runpress_jobs[number]=$! __runpress_readiness[number]=$ready
  builtin disown
  until __runpress_examine "$number" "$5" || __runpress_is_ready "$file.log" "$ready"; do
    ((SECONDS < deadline)) || { __runpress_state=late && break; }
    sleep 0.05
  done
  # With no sign of readiness to wait for, it gets two seconds in which to fail.
  for ((other = 0; other < 20; other++)); do
    [[ $ready || -s $file.status ]] && break
    sleep 0.1
  done
  # What it prints as it gets ready belongs to this block.
  for other in 1 2 3 4 5; do
    [[ $size == "$(wc -c <"$file.log")" ]] && break
    size=$(wc -c <"$file.log")
    sleep 0.2
  done
  [[ $__runpress_state ]] || __runpress_examine "$number" "$5"
  [[ $__runpress_state == 0 ]] && __runpress_is_ready "$file.log" "$ready" && __runpress_state=''
  if [[ $__runpress_state ]]; then __runpress_report_job "$number"; else cat "$file.log"; fi
}

__runpress_report_job() {
  __runpress_send background job "$1" state "$__runpress_state" said "$(tail -c 4000 "$__runpress_jobs_folder/$1.log")"
  __runpress_stop_tree "${__runpress_jobs[$1]}"
  builtin unset "__runpress_jobs[$1]"
}

# Follows each example. A job may have ended well, or have been stopped by a signal, as `kill` does.
__runpress_review_jobs() {
  local number
  for number in "${!__runpress_jobs[@]}"; do
    __runpress_examine "$number" "$1" || continue
    [[ $__runpress_state =~ ^(0|129|130|137|143)$ ]] || __runpress_report_job "$number"
  done
}
