#!/usr/bin/env bash
# Records a release under tests/Releases, by running its own program. docs/architecture.md#releases describes the record.
# It works in scratch databases on the PostgreSQL that PGHOST, PGPORT, PGUSER and PGPASSWORD name.
set -Eeuo pipefail
shopt -s inherit_errexit

[ $# -eq 1 ] || { echo "Usage: $0 CHECKOUT, where CHECKOUT holds the release, built in Release." >&2; exit 2; }
scripts=$(cd "$(dirname "$0")" && pwd)
checkout=$(cd "$1" && pwd)
release=$(git -C "$checkout" rev-parse --short=7 HEAD)
destination=$scripts/../tests/Releases/$release
large_dump=$scripts/../../shared/released/$release.sql.gz

source "$scripts/release/service.sh"
source "$scripts/release/interface.sh"
source "$scripts/release/history.sh"
source "$scripts/release/answers.sh"

[ -e "$program" ] || fail "$program is missing. Build the release first."
[ ! -e "$destination" ] || fail "tests/Releases/$release exists. A record is made once, and never changed."

work=$(mktemp -d)
record=$work/record
mkdir "$record"
trap 'echo "Failed at ${BASH_SOURCE[0]}:$LINENO" >&2' ERR
trap 'stop_service; drop_database; rm -rf "$work"' EXIT

new_database
record_help >"$record/help.txt"
record_migrations >"$record/migrations.sha256"
record_settings
record_simulation

play_history
create_keys >"$record/keys.json"
api GET /swagger/v1/swagger.json | jq -c . | gzip -9n >"$record/openapi.json.gz"
record_metrics >"$record/metrics.txt"
queue_jobs
pg_dump --no-owner --no-privileges "$database" | gzip -9n >"$record/database.sql.gz"

record_answers "$record/database.sql.gz" "$record/answers.json.gz"
if [ -e "$large_dump" ]; then
  record_answers "$large_dump" "$record/large-answers.json.gz"
fi

mkdir -p "$(dirname "$destination")"
mv "$record" "$destination"
echo "Recorded tests/Releases/$release."
