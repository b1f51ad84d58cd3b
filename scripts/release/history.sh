# Sourced by record-release.sh: fills a small sandbox with a synthetic history that touches every table.
# When a release stores something new, add it here.

start=2027-03-01
training_day=12

# add_region ID SETTINGS makes 4 recipients and 40 donors, ID-0 to ID-39. The last recipient is an event.
add_region() {
  json PUT "/regions/$1" "$2"
  jq -nc --arg region "$1" 'range(4) | {
    id: "\($region)-r\(.)", name: "Sample centre \(.)", latitude: (18.5 + . * 0.03), longitude: 73.85,
    kind: (if . == 3 then "event" else "static" end), priority: (if . == 1 then 1.5 else 1 end),
    bloodTypes: (if . == 2 then "A+" else null end), parking: .}' |
    api POST "/recipients/import?region=$1" --data-binary @-
  json PUT "/recipients/$1-r3/availability" "$(jq -nc --arg start "$start" '[range(35) | {
    date: (($start + "T00:00:00Z" | fromdate) + . * 86400 | todate[:10]), probability: 0.5, available: (. % 2 == 0)}]')"
  jq -nc --arg region "$1" 'range(40) | {
    id: "\($region)-\(.)", latitude: (18.48 + (. * 7 % 40) * 0.003), longitude: (73.8 + (. * 11 % 40) * 0.002),
    bloodType: ["O+", "A+", "B+", "O-", null][. % 5], age: (18 + .), friendCount: (. * 13), loyalty: (. % 4)}' |
    api POST "/donors/import?region=$1" --data-binary @-
}

# A region with visit dates, slots, stock, donation rules and wishes. Its plan is stored with all of those.
add_need() {
  add_region need '{"k": 3, "periodDays": 35, "noticeDays": 2, "visitDays": 3, "showRate": 0.8, "minAge": 18,
    "maxAge": 55, "policy": {"name": "nadaplp", "gamma": 0.5}, "donationRules": [
    {"product": "whole", "sex": "female", "intervalDays": 112, "maxPerYear": 3}, {"product": "plasma", "intervalDays": 14}]}'
  json PUT /recipients/need-r2 '{"region": "need", "latitude": 18.56, "longitude": 73.85, "product": "plasma",
    "openWeekdays": ["mon", "wed", "sat"], "slots": 2}'
  json PUT /donors/need-1 '{"region": "need", "latitude": 18.5, "longitude": 73.85, "sex": "female", "birthYear": 1990,
    "k": 6, "radiusKm": 9, "visitWeekdays": ["sat", "sun"], "urgentAppeals": true,
    "otherPlaces": [{"latitude": 18.56, "longitude": 73.86}]}'
  json PUT /donors/need-2 '{"region": "need", "latitude": 18.5, "longitude": 73.85, "deferredUntil": "9999-12-31"}'
  # Nothing listens there, so its events wait.
  json PUT /webhooks/pipeline '{"url": "https://pipeline.invalid/matching", "events": ["appeal.matched"]}'
}

# What must be fresh on the last day: stock, a donation with no notification, an appeal, and a lease.
end_need() {
  json PUT /regions/need/stock '[{"bloodType": "O-", "days": 2}, {"bloodType": "A+", "days": 9}]'
  json POST /feedback '{"donorId": "need-3", "action": "donation", "product": "plasma", "occurredAt": "2027-02-10T10:00:00Z"}'
  json PUT /donors/need-urgent '{"region": "need", "latitude": 18.5, "longitude": 73.85, "bloodType": "O-"}'
  json PUT /appeals/trauma '{"recipientId": "need-r0", "actions": 1, "bloodTypes": ["O-"]}'
  json POST /notifications/claim '{"limit": 1}'
}

# add_experiment ID REGION LAST_DATE
add_experiment() {
  json PUT "/experiments/$1" "{\"region\": \"$2\", \"from\": \"$start\", \"to\": \"$3\", \"arms\": [
    {\"name\": \"control\", \"share\": 0.5, \"policy\": {\"name\": \"rand\"}},
    {\"name\": \"greedy\", \"share\": 0.5, \"policy\": {\"name\": \"max\"}}]}"
}

# Sends most of today's notifications. One fails, some stay unsent, and some are acted on.
deliver_today() {
  local claimed
  claimed=$(json POST /notifications/claim '{"limit": 45}' | jq -c '.items | to_entries')
  json POST /notifications/ack "$(jq -c 'map({id: .value.id, status: (if .key == 1 then "failed" else "sent" end)})' \
    <<<"$claimed")"
  json POST /feedback "$(jq -c 'map(select(.key % 5 == 0) |
    {notificationId: .value.id, action: (if .key == 20 then "donation" else "appointment" end)})' <<<"$claimed")"
}

# Sends one of a region's notifications of today, and prints its donor. It is from the middle of the series,
# so that an erased id shows as a gap.
notify_one() {
  local notification
  notification=$(items "/notifications?region=$1&date=$today" |
    jq -ec 'map(select((.donorId | test("^[a-z]+-[12][0-9]$")) and (.meaningfulAction | not)))[0]')
  json POST /notifications/ack "$(jq -c '[{id, status: "sent"}]' <<<"$notification")" >/dev/null
  jq -r .donorId <<<"$notification"
}

play_history() {
  new_database
  start_service
  set_day "$start" 0
  add_region default '{"k": 3, "periodDays": 35}'
  add_region floor '{"k": 3, "periodDays": 35, "policy": {"name": "priced", "gamma": 0.5, "fairness": "floor"}}'
  add_region planned '{"k": 3, "periodDays": 35, "timeZone": "Asia/Kolkata", "donationIntervalDays": 90,
    "policy": {"name": "nadapopt", "gamma": 0.6}}'
  add_region trial '{"k": 2, "timing": "flexible", "policy": {"name": "max"}}'
  add_need
  # Ids that look alike, and are different donors.
  local id
  for id in Twin-1 twin-1 007 7; do
    json PUT "/donors/$id" '{"latitude": 18.5, "longitude": 73.85}'
  done

  add_experiment running trial 2027-03-31
  add_experiment finished default 2027-03-03

  local day model
  for day in $(seq 0 "$training_day"); do
    set_day "$start" "$day"
    match_today
    deliver_today
  done

  model=$(json POST '/models/train?wait=600' '{"name": "from feedback", "folds": 2, "sweep": false}' | jq -er .modelId)
  api POST "/models/$model/activate"
  api POST /regions/floor/frontier
  until [ "$(api GET /regions/floor/frontier | jq -r .status)" != running ]; do sleep 0.5; done

  # Enough days for the trained model to have mature notifications. The period, and so its plan, is not yet over.
  for day in $(seq $((training_day + 1)) $((training_day + 10))); do
    set_day "$start" "$day"
    match_today
    deliver_today
  done

  end_need
  withdraw_donors
  api DELETE /recipients/floor-r2
} >/dev/null

# An opt-out that cancels a notification, an erasure after an opt-out, an erasure within K days, and a pause.
withdraw_donors() {
  local donor
  donor=$(items "/notifications?date=$today&status=chosen" | jq -er 'last.donorId')
  api POST "/donors/$donor/opt-out"
  donor=$(notify_one default)
  api POST "/donors/$donor/opt-out"
  api DELETE "/donors/$donor"
  donor=$(notify_one trial)
  api DELETE "/donors/$donor"
  json PUT /donors/trial-0 "$(api GET /donors/trial-0 | jq -c '.pausedUntil = "2027-04-30"')"
}

# Prints a key of each lesser role, one that is revoked, and one with limits.
create_keys() {
  local viewer pipeline revoked limited
  viewer=$(matching keys create --role viewer)
  pipeline=$(matching keys create --role pipeline)
  revoked=$(matching keys create --role admin --name leaked)
  matching keys revoke "$(matching keys list | awk '$NF == "leaked" { print $1 }')" >/dev/null
  limited=$(matching keys create --role viewer --region need --expires-at 2199-01-01T00:00:00Z)
  jq -n --arg viewer "$viewer" --arg pipeline "$pipeline" --arg revoked "$revoked" --arg limited "$limited" '$ARGS.named'
}

# A process with no workers leaves a job of each kind waiting, and its scheduler stores the recurring ones.
queue_jobs() {
  stop_service
  Matching__Scheduler=true Matching__TrainingSchedule='0 3 * * 1' start_service --role api
  set_day "$today" 1
  api POST '/match/today?region=default&wait=0'
  json POST '/models/train?wait=0' '{"name": "queued", "folds": 2, "sweep": false}'
  api POST /regions/default/frontier
  stop_service
} >/dev/null
