# Sourced by record-release.sh: records what the release answers from a dump, and whom it goes on to notify.

days_to_play=4

# Every dump numbers its donors in series of ten or more, so the gaps in those are the donors who were erased.
erased_donors() {
  items '/donors?limit=10000' | jq -c '
    map(. + (.id | capture("^(?<prefix>.*?)(?<number>[0-9]+)$"))) | group_by(.prefix) | map(
      select(length >= 10) |
      .[0] as $neighbour | map(.number | tonumber) | ([range(max)] - .)[] |
      {id: "\($neighbour.prefix)\(.)", body: ($neighbour | {region, latitude, longitude})})'
}

paths_to_read() {
  local list
  for list in regions donors notifications feedback match/runs models models/features trainings experiments appeals webhooks; do
    echo "/$list?limit=10000"
  done
  echo '/recipients?includeRetired=true'
  echo /sandbox/clock
  items /regions | jq -r '.[] | "/metrics/\("fairness", "actions", "calibration", "reach", "need", "appeals")?region=\(.id)"'
  items /regions | jq -r '.[] | "/regions/\(.id)/stock"'
  echo /models/learning
  items /recipients | jq -r '.[] | select(.kind == "event") | "/recipients/\(.id)/availability?from=2027-03-01"'
  items /experiments | jq -r '.[] | "/experiments/\(.id)/report"'
  items /models | jq -r '.[] | "/models/\(.id)"'
  items '/donors?limit=10000' | jq -r 'group_by(.region)[][:3][] | "/donors/\(.id)/candidates"'
  psql -XAt -d "$database" -c "SELECT DISTINCT '/regions/' || region_id || '/frontier' FROM frontiers"
}

# record_answers DUMP FILE
record_answers() {
  local path donor day first_day
  new_database
  gunzip -c "$1" | psql -Xq -v ON_ERROR_STOP=1 -d "$database" >/dev/null

  # With no workers, the queued jobs change nothing while the answers are read.
  start_service --role api
  paths_to_read >"$work/paths"
  while read -r path; do
    api GET "$path" | jq -c --arg path "$path" '{($path): .}'
  done <"$work/paths" >"$work/reads"
  api GET /notifications/export | sed -n 1p >"$work/export"
  erased_donors >"$work/erased"
  stop_service

  # The erased donors come back, as they would with the next full import.
  start_service
  jq -c '.[]' "$work/erased" | while read -r donor; do
    json PUT "/donors/$(jq -r .id <<<"$donor")" "$(jq -c .body <<<"$donor")" |
      jq -c --argjson donor "$donor" '$donor + {answer: .}'
  done >"$work/returned"

  first_day=$(api GET /sandbox/clock | jq -r '.now[:10]')
  for day in $(seq 0 "$days_to_play"); do
    set_day "$first_day" "$day"
    match_today >"$work/runs"
    items "/notifications?date=$today&limit=10000" | jq -c --arg date "$today" --slurpfile runs "$work/runs" \
      '{$date, runs: $runs[0], notifications: map({region, donorId, recipientId, arm})}'
  done >"$work/days"
  stop_service

  jq -nc --slurpfile reads "$work/reads" --rawfile header "$work/export" --slurpfile erased "$work/returned" \
    --slurpfile days "$work/days" \
    '{reads: ($reads | add), exportHeader: ($header | rtrimstr("\n") | rtrimstr("\r")), $erased, $days}' |
    gzip -9n >"$2"
}
