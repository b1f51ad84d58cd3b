# Sourced by record-release.sh: records what programs and operators can rely on, besides the routes.

# The help of a command, and of every command under it.
record_help() {
  local help command
  help=$(matching "$@" --help)
  printf '$ %s\n%s\n\n' "$(echo matching "$@")" "$help"
  for command in $(sed -n '/^Commands:/,/^$/s/^  \([a-z-]\{1,\}\).*/\1/p' <<<"$help"); do
    record_help "$@" "$command"
  done
}

record_migrations() {
  local folder
  folder=$(dirname "$(git -C "$checkout" ls-files '*ModelSnapshot.cs')")
  (cd "$checkout/$folder" && sha256sum -- [0-9]*)
}

# The release refuses a setting that it does not know, so it vouches for each line of the sample.
record_settings() {
  local sample=$scripts/release/settings.env name
  for name in $(grep -oE 'Matching__\w+' "$checkout/docs/configuration.md" | sort -u); do
    grep -q "^$name=" "$sample" || fail "Add $name to scripts/release/settings.env."
  done
  grep '^Matching__' "$sample" >"$record/settings.env"
  (
    while IFS= read -r setting; do export "${setting?}"; done <"$record/settings.env"
    matching migrate >/dev/null
  )
}

# `opt` plays no scenario with slots.
record_simulation() {
  local flags=(--json --trials 20 --gamma 0.5 --policies rand,max,randmax,nadaplp,nadapopt,adaptmatch,priced)
  cp "$scripts/release/scenario.json" "$record/"
  echo "${flags[*]}" >"$record/simulation.flags"
  matching simulate --scenario "$record/scenario.json" "${flags[@]}" | jq . >"$record/simulation.json"
}

# The history gives every gauge a value, since one without a value is left out of a scrape.
record_metrics() {
  local scrape name
  scrape=$(api GET /metrics | grep -E '^(# TYPE )?matching_')
  for name in $(grep -oE '`matching_\w+`' "$checkout/docs/monitoring.md" | tr -d '`'); do
    grep -q "^$name" <<<"$scrape" || fail "The history in scripts/release/history.sh gives $name no value."
  done
  echo "$scrape"
}
