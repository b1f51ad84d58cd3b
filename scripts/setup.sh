# Sourced by run, test and bench: installs what is missing with the system's package manager, and says so first.

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

have() { command -v "$1" >/dev/null 2>&1; }

is_present() {
  case "$1" in
    postgresql)
      [ -n "${Matching__PostgresBin:-}" ] || have initdb ||
        compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || compgen -G '/usr/pgsql-*/bin/initdb' >/dev/null ||
        compgen -G '/opt/homebrew/opt/postgresql*/bin/initdb' >/dev/null || compgen -G '/usr/local/opt/postgresql*/bin/initdb' >/dev/null ;;
    openmp) [ -e /opt/homebrew/opt/libomp ] || [ -e /usr/local/opt/libomp ] || PATH="$PATH:/sbin" ldconfig -p 2>/dev/null | grep libgomp.so.1 >/dev/null ;;
    tzdata) [ -e /usr/share/zoneinfo/Asia/Kolkata ] ;;
    chromium) have chromium || have chromium-browser || have google-chrome ;;
    prometheus) have prometheus && have promtool ;;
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
    brew:npm) echo node ;;
    *) echo "$2" ;;
  esac
}

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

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
      # Debian starts Prometheus as a system service, and the tests need only its programs.
      if [[ " ${missing[*]} " == *" prometheus "* ]] && [ -d /run/systemd/system ]; then as_root systemctl disable --now prometheus; fi ;;
    dnf) as_root dnf install -y "${packages[@]}" ;;
    brew) brew install "${packages[@]}" ;;
  esac >&2
}

# The build's output is shown only if it fails, and never on stdout, which belongs to results.
build() {
  local log
  echo "Building..." >&2
  log=$(dotnet build "$1" --configuration Release --verbosity quiet 2>&1) || { echo "$log" >&2; exit 1; }
}
