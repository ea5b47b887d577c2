# shellcheck shell=bash
# Functions that install system packages, Rust tools and browsers. scripts/setup says which are needed.

CACHE=${WHEREFORE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/wherefore}
# Where released binaries come from. WHEREFORE_GITHUB can name a mirror.
GITHUB=${WHEREFORE_GITHUB:-https://github.com}
export PATH="$CACHE/tools/bin:$PATH"

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }

# Prints its arguments so that a shell reads them back as the same words, each after a space.
quote() {
  local word
  for word in "$@"; do
    case $word in
      '' | *[!A-Za-z0-9_./=-]*) printf " '%s'" "$(printf %s "$word" | sed "s/'/'\\\\''/g")" ;;
      *) printf ' %s' "$word" ;;
    esac
  done
}

# Runs a command as root if that needs no password. Otherwise prints it for the user to paste, and stops.
as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"
  elif sudo -n true 2>/dev/null; then sudo "$@"
  else fail "this step needs root. Run the next line, then try again."$'\n'"sudo$(quote "$@")"
  fi
}

install_debian_packages() {
  have apt-get || fail "install your system's equivalent of these Debian packages, then try again: $*"
  say "Installing system packages: $*"
  as_root sh -c "apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $*" >&2
}

# Rust links with the C compiler, so a build needs one even if it compiles no C.
need_c_compiler() {
  "${CC:-cc}" --version >/dev/null 2>&1 ||
    fail "a C compiler is missing: install build-essential (Debian, Ubuntu) or gcc (Fedora, Arch), or run xcode-select --install (macOS), then try again"
}

# This machine's target triple, as in the names of released archives. Linux takes the static binaries, which need no
# particular C library.
release_target() {
  local processor
  processor=$(uname -m)
  case $(uname -s) in
    Darwin) echo "${processor/arm64/aarch64}-apple-darwin" ;;
    *) echo "$processor-unknown-linux-musl" ;;
  esac
}

# has_version PROGRAM VERSION
has_version() { [ "$("$1" --version 2>/dev/null)" = "${1##*/} $2" ]; }

# download URL FILE. It is silent, and soon gives up on a host that does not answer or stalls.
download() { curl --fail --silent --location --connect-timeout 5 --speed-limit 1000 --speed-time 10 --output "$2" "$1" 2>/dev/null; }

sha256_of() { if have sha256sum; then sha256sum "$1"; else shasum -a 256 "$1"; fi | cut -c 1-64; }

# download_tool COMMAND VERSION ARCHIVE-PATH [CHECKSUM-SUFFIX]
# Puts a released binary in the cache, or fails and leaves the cache as it was. ARCHIVE-PATH is that of a .tar.gz on
# GitHub. If the makers publish its SHA-256 beside it, CHECKSUM-SUFFIX is what that file's name adds.
download_tool() (
  command=$1 version=$2 url=$GITHUB/$3 checksum_suffix=${4:-}
  folder=$(mktemp -d) || exit
  trap 'rm -rf "$folder"' EXIT
  download "$url" "$folder/archive" || exit
  if [ -n "$checksum_suffix" ]; then
    download "$url$checksum_suffix" "$folder/checksum" || exit
    if [ "$(sha256_of "$folder/archive")" != "$(head -c 64 "$folder/checksum")" ]; then
      say "$url does not match its checksum, and is not used"
      exit 1
    fi
  fi
  tar -xzf "$folder/archive" -C "$folder" 2>/dev/null || exit
  binary=$(find "$folder" -type f -name "$command" | head -n 1)
  chmod +x "$binary" 2>/dev/null && has_version "$binary" "$version" || exit
  mkdir -p "$CACHE/tools/bin" && mv -f "$binary" "$CACHE/tools/bin/" && say "Downloaded $command $version into $CACHE"
)

# compile_tool COMMAND VERSION CARGO-INSTALL-ARGUMENTS...
compile_tool() {
  say "Compiling $1 $2 into $CACHE, since no released binary could be had (some minutes, once)"
  cargo install --debug --force --root "$CACHE/tools" "${@:3}"
}

# Trunk's lock file has libdeflate-sys 1.23, which uses the target attribute `no-evex512` on GCC 14 and later, although
# GCC 16 has dropped it. It does without if __EVEX512__ is defined. Prints that flag, unless the compiler knows the attribute.
libdeflate_cflags() {
  echo '__attribute__((target("no-evex512"))) void probe(void) {}' | "${CC:-cc}" -Werror -fsyntax-only -x c - 2>/dev/null ||
    echo -D__EVEX512__
}

# Each of the next three takes a version, and does nothing if that version is on the PATH.

need_trunk() {
  has_version trunk "$1" ||
    download_tool trunk "$1" "trunk-rs/trunk/releases/download/v$1/trunk-$(release_target).tar.gz" .sha256 ||
    CFLAGS="${CFLAGS:-} $(libdeflate_cflags)" compile_tool trunk "$1" --locked "trunk@$1"
}

need_wasm_bindgen() {
  has_version wasm-bindgen "$1" ||
    download_tool wasm-bindgen "$1" "wasm-bindgen/wasm-bindgen/releases/download/$1/wasm-bindgen-$1-$(release_target).tar.gz" .sha256sum ||
    compile_tool wasm-bindgen "$1" --no-default-features --bin wasm-bindgen "wasm-bindgen-cli@$1"
}

need_leptosfmt() {
  has_version leptosfmt "$1" ||
    download_tool leptosfmt "$1" "bram209/leptosfmt/releases/download/$1/leptosfmt-$1-$(release_target).tar.gz" ||
    compile_tool leptosfmt "$1" --locked "leptosfmt@$1"
}

# find_browser VARIABLE PROGRAM...
# Exports the first of these programs that runs. That one is on the PATH is not enough: Ubuntu's packages are stubs that
# only ask for a snap.
find_browser() {
  local variable=$1 program
  for program in "${@:2}"; do
    if "$program" --version >/dev/null 2>&1; then
      export "$variable=$(command -v "$program")"
      return
    fi
  done
  return 1
}

# Succeeds if the user has named a browser in this variable, and it runs.
find_chosen_browser() {
  [ -n "${!1:-}" ] || return
  find_browser "$1" "${!1}" && return
  say "$1 names ${!1}, which does not run. Looking for another browser"
  return 1
}

# On Ubuntu and its relatives, apt would install the stubs.
apt_has_browsers() { have apt-get && ! grep -qsi ubuntu /etc/os-release; }

# need_other_browser VARIABLE PLAYWRIGHT-NAME DEBIAN-PACKAGE
# For a system that has no such browser: exports Playwright's if it is there, and else installs Debian's or Playwright's.
need_other_browser() {
  local variable=$1 name=$2 package=$3 fallback
  fallback=$(node --print "require('@playwright/test').$name.executablePath()")
  find_browser "$variable" "$fallback" && return
  if apt_has_browsers; then
    install_debian_packages "$package" fonts-dejavu-core
    find_browser "$variable" "$package" && return
  fi
  say "Installing Playwright's $name"
  playwright install --no-shell "$name"
  find_browser "$variable" "$fallback" && return
  # It needs system libraries. Root's PATH may lack Node.js.
  if have apt-get; then as_root "$(command -v node)" "$(command -v playwright)" install-deps "$name"; fi
  find_browser "$variable" "$fallback" || fail "$fallback does not run: install $name, and name it in $variable"
}

# Each of the next two sets its variable to a browser that runs: the user's choice, the system's, or else Playwright's.

need_chromium() {
  find_chosen_browser CHROMIUM && return
  find_browser CHROMIUM chromium chromium-browser google-chrome && return
  need_other_browser CHROMIUM chromium chromium
}

need_firefox() {
  find_chosen_browser FIREFOX && return
  find_browser FIREFOX firefox-esr {"$HOME",}/Applications/Firefox.app/Contents/MacOS/firefox && return
  # A snap has a /tmp of its own, and so cannot read the profile that Playwright writes.
  if ! snap list firefox >/dev/null 2>&1; then find_browser FIREFOX firefox && return; fi
  need_other_browser FIREFOX firefox firefox-esr
}
