#!/usr/bin/env bash
# One pass of a pipeline: it reports what the gateway has heard, and sends all that is due. Run it every minute, or on
# a webhook. Any failure ends the pass, and the next one carries on. Several passes may run at once.
set -euo pipefail

: "${URL:?is the address of the service}" "${KEY:?is a pipeline key}"
: "${SENT:?is a lasting folder that every sender shares}" "${GATEWAY:?is a program like mock-gateway.sh}"

post() {
  curl -sS --fail --max-time 60 -H "Authorization: Bearer $KEY" -H 'Content-Type: application/json' "$URL/$1" -d "${2-}"
}

# An event leaves the gateway only once the service has it. Each of these calls is safe to repeat.
report_events() {
  local events event
  events=$("$GATEWAY" events)
  while read -r event <&3; do
    [ -n "$event" ] || continue
    case $(jq -r .type <<< "$event") in
      stop)
        post "donors/$(jq -r '.donorId | values | @uri' <<< "$event")/opt-out" > /dev/null ;;
      dead)
        post "$(jq -r .queue <<< "$event")/ack" \
          "$(jq '[{id: .messageId, status: "failed", reason: "undeliverable"}]' <<< "$event")" > /dev/null ;;
      booking)
        # Unlike a PUT, an import passes over a row that comes late. A bad row is logged.
        post 'bookings/import?onError=skip' "$(jq '[.booking]' <<< "$event")" | jq -c '.errors[]' >&2 ;;
      *)
        # It could be a STOP in other words, so nothing is sent until somebody has looked.
        echo "Unknown event: $event" >&2
        exit 1 ;;
    esac
    "$GATEWAY" forget "$(jq -r .id <<< "$event")"
  done 3<<< "$events"
}

wording() {
  jq -r 'def visit: "\(.recipientName // .recipientId) on \(.visitDate // .date)";
    if .kind == null then "Please give blood at \(visit)."
    elif .kind == "reminder" then "See you at \(visit)."
    elif .kind == "cancelled" then "\(visit) is cancelled."
    elif .kind == "moved" then "\(visit) has moved to \(.movedTo | visit)."
    elif .kind == "missed" then "We missed you at \(visit)."
    else error("Unknown kind: \(.kind)") end' <<< "$1"
}

# Succeeds once for each id, ever. In a database, this is an insert under a unique key.
is_first_try() {
  if mkdir "$SENT/$1" 2> /dev/null; then
    sync "$SENT" || exit 1
  elif [ -d "$SENT/$1" ]; then
    return 1
  else
    echo "Cannot write to $SENT" >&2
    exit 1
  fi
}

for queue in follow-ups notifications; do
  while true; do
    report_events
    item=$(post $queue/claim '{"limit": 1}' | jq -c '.items[]')
    [ -n "$item" ] || break
    id=$(jq -r .id <<< "$item")
    text=$(wording "$item")
    if is_first_try "$id"; then
      "$GATEWAY" send $queue "$id" "$(jq -r .donorId <<< "$item")" "$text"
    fi
    post $queue/ack "$(jq '[{id, status: "sent"}]' <<< "$item")" > /dev/null
  done
done
