#!/usr/bin/env bash
# Stands in for a messaging provider, with files in the folder $MOCK. It drops no repeat and blocks nobody, so its
# outbox shows exactly what the pipeline did. A real one also turns donors' ids into numbers and back, and gives a
# STOP for every donor who has that number.
#
#   send QUEUE ID DONOR TEXT   Sends one message, and never retries it.
#   events                     Prints each event that is not forgotten yet, as a line of JSON.
#   forget ID                  Drops an event.
set -euo pipefail
mkdir -p "${MOCK:?is a folder for the outbox and the events}/events"

case $1 in
  send)
    echo "$4: $5" >> "$MOCK/outbox"
    case $2/$4 in
      notifications/d3) event='{type: "booking", booking: {id: "b1", donorId: $donor, recipientId: "bank", date: "2026-03-03"}}' ;;
      notifications/d4) event='{type: "stop", donorId: $donor}' ;;
      */d5) event='{type: "dead", queue: $queue, messageId: $id}' ;;
      *) exit 0 ;;
    esac
    jq -nc --arg queue "$2" --arg id "$3" --arg donor "$4" "{id: \$id} + $event" > "$MOCK/events/$3" ;;
  events) find "$MOCK/events" -type f -exec cat {} + ;;
  forget) rm -f "$MOCK/events/$2" ;;
  *) echo "Unknown command: $1" >&2; exit 1 ;;
esac
