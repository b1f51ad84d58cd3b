# Sourced by run, test and bench: installs what is missing with the system's package manager, and says so first.

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

mac_chrome="/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"

have() { command -v "$1" >/dev/null 2>&1; }

is_present() {
  case "$1" in
    postgresql)
      [ -n "${Matching__PostgresBin:-}" ] || have initdb ||
        compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || compgen -G '/usr/pgsql-*/bin/initdb' >/dev/null ||
        compgen -G '/opt/homebrew/opt/postgresql*/bin/initdb' >/dev/null || compgen -G '/usr/local/opt/postgresql*/bin/initdb' >/dev/null ;;
    openmp) [ -e /opt/homebrew/opt/libomp ] || [ -e /usr/local/opt/libomp ] || PATH="$PATH:/sbin" ldconfig -p 2>/dev/null | grep libgomp.so.1 >/dev/null ;;
    tzdata) [ -e /usr/share/zoneinfo/Asia/Kolkata ] ;;
    chromium) have chromium || have chromium-browser || have google-chrome || [ -x "$mac_chrome" ] ;;
    prometheus) have prometheus && have promtool ;;
    nginx | pgbouncer) have "$1" || [ -x "/usr/sbin/$1" ] ;;
    *) have "$1" ;;
  esac
}

package_name() {
  case "$1:$2" in
    apt-get:openmp) echo libgomp1 ;;
    dnf:openmp) echo libgomp ;;
    brew:openmp) echo libomp ;;
    dnf:postgresql) echo postgresql-server ;;
    dnf:prometheus) echo golang-github-prometheus ;;
    brew:postgresql) echo postgresql@17 ;;
    brew:chromium) echo google-chrome ;;
    brew:npm) echo node ;;
    *) echo "$2" ;;
  esac
}

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# Debian starts these as system services, and the tests need only their programs.
stop_services() {
  local name
  for name in "$@"; do
    case "$name" in prometheus | nginx | pgbouncer) ;; *) continue ;; esac
    if [ -d /run/systemd/system ]; then
      as_root systemctl disable --now "$name"
    elif [ -x "/etc/init.d/$name" ]; then
      as_root invoke-rc.d --quiet "$name" stop
      as_root update-rc.d "$name" disable
    fi
  done
}

require() {
  have dotnet || { echo "The .NET 10 SDK is needed, and dotnet is not on PATH." >&2; exit 1; }
  local need manager="" missing=() packages=()
  for need in "$@"; do is_present "$need" || missing+=("$need"); done
  [ ${#missing[@]} -gt 0 ] || return 0

  for need in apt-get dnf brew; do have "$need" && { manager=$need; break; }; done
  for need in "${missing[@]}"; do packages+=("$(package_name "$manager" "$need")"); done
  if [ -z "$manager" ] || { [ "$manager" != brew ] && [ "$(id -u)" != 0 ] && ! have sudo; }; then
    echo "Missing: ${packages[*]}. Install them with your package manager, as root, and run this again." >&2
    exit 1
  fi

  echo "Installing with $manager: ${packages[*]}" >&2
  case "$manager" in
    apt-get)
      as_root apt-get update -qq
      as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}"
      stop_services "${missing[@]}" ;;
    dnf) as_root dnf install -y "${packages[@]}" ;;
    brew) brew install "${packages[@]}" ;;
  esac >&2
}

# Reports progress every five seconds, and shows the whole output only on failure. Stdout belongs to results.
build() {
  local log pid status=0
  log=$(mktemp)
  echo "Building. The first time also downloads packages, and takes a minute or two." >&2
  dotnet build "$1" --configuration Release --verbosity minimal --tl:off >"$log" 2>&1 &
  pid=$!
  trap 'kill "$pid" 2>/dev/null; rm -f "$log"; exit 130' INT
  trap 'kill "$pid" 2>/dev/null; rm -f "$log"; exit 143' TERM
  show_progress "$pid" "$log" >&2
  wait "$pid" || status=$?
  trap - INT TERM
  [ "$status" = 0 ] || cat "$log" >&2
  rm -f "$log"
  [ "$status" = 0 ] || exit 1
}

# Gives built projects the service as it is published, which is compiled ahead of time. Call it from the root.
precompile() {
  local published project
  published=$(mktemp -d)
  echo "Compiling ahead of time." >&2
  dotnet publish src/MatchingService.Api --output "$published" --no-build --verbosity quiet --disable-build-servers >&2
  for project in "$@"; do
    cp "$published"/*.dll "$project/bin/Release/net10.0"
  done
  rm -rf "$published"
}

# A build with nothing to do ends before the first line.
show_progress() {
  local start=$SECONDS next=5 built
  while kill -0 "$1" 2>/dev/null; do
    sleep 0.2
    if [ $((SECONDS - start)) -ge "$next" ]; then
      built=$(awk '$2 == "->" { sub(/^MatchingService\./, "", $1); printf " %s", $1 }' "$2")
      echo "  $next s, built:${built:- nothing yet}"
      next=$((next + 5))
    fi
  done
}
