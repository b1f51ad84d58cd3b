# Sourced by record-release.sh: runs the released program on a scratch database, and calls its routes.

program=$checkout/src/MatchingService.Api/bin/Release/net10.0/matching.dll
database=matching_record_$$
service_pid=

# The record must show the release's own defaults.
unset "${!Matching__@}"
export Matching__AdminKey=admin-key-of-a-recording
export ConnectionStrings__Matching="Host=${PGHOST:?Name a PostgreSQL, or run this under pg_virtualenv};\
Port=${PGPORT:-5432};Database=$database;Username=${PGUSER:-$USER};Password=${PGPASSWORD:-}"

fail() { echo "$1" >&2; exit 1; }

matching() { dotnet "$program" "$@"; }

drop_database() { PGOPTIONS=--client-min-messages=warning dropdb --if-exists --force "$database"; }

new_database() {
  drop_database
  createdb --template template0 "$database"
}

start_service() {
  : >"$work/output"
  dotnet "$program" serve --sandbox --urls http://127.0.0.1:0 "$@" >"$work/output" 2>"$work/log" &
  service_pid=$!
  until url=$(sed -n 's/^Listening on //p' "$work/output") && [ -n "$url" ]; do
    kill -0 "$service_pid" 2>/dev/null || fail "The service did not start: $(cat "$work/log")"
    sleep 0.2
  done
}

stop_service() {
  if [ -n "$service_pid" ] && kill "$service_pid" 2>/dev/null; then
    wait "$service_pid" || true
  fi
  service_pid=
}

# api METHOD PATH [CURL ARGUMENTS] prints the answer, which must be a success.
api() {
  local answer
  answer=$(curl -sS --fail-with-body -H "Authorization: Bearer $Matching__AdminKey" -X "$1" "$url$2" "${@:3}") ||
    fail "$1 $2 answered: $answer"
  printf '%s\n' "$answer"
}

# json METHOD PATH BODY
json() { api "$1" "$2" -H 'Content-Type: application/json' --data-binary @- <<<"$3"; }

# Prints the items of a list that fits one page.
items() { api GET "$1" | jq -c 'if .next then error("more than one page") else .items end'; }

# Sets the clock to 09:00 UTC, that many days after a date.
set_day() {
  local now
  now=$(jq -nr --arg date "$1" --argjson days "$2" '$date + "T09:00:00Z" | fromdate + $days * 86400 | todate')
  json PUT /sandbox/clock "{\"now\": \"$now\"}" >/dev/null
  today=${now%T*}
}

match_today() {
  api POST '/match/today?wait=600&limit=1' |
    jq -c '.runs | if all(.status == "completed") then . else error("a run did not complete: \(.)") end'
}
