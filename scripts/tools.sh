# shellcheck shell=bash
# Finds or installs what the other scripts need. Source it from the project's root.

TRUNK_VERSION=0.21.14
TOOLS="${HEDGEPLAN_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/hedgeplan/tools}"
PATH="$TOOLS/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

say() { printf 'hedgeplan: %s\n' "$*" >&2; }
fail() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null; }

# Trunk refuses any value but "true" and "false", where the convention is that any will do.
[ -z "${NO_COLOR:-}" ] && unset NO_COLOR || export NO_COLOR=true

RUSTUP_ADVICE="install Rust with rustup (https://rustup.rs), then run: rustup target add wasm32-unknown-unknown"

# The first argument is what to do instead, where apt is missing or would have to remove something.
debian_install() {
  local advice=$1 missing=() package root=()
  shift
  have apt-get || fail "$advice"
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "installing Debian packages: ${missing[*]}"
  [ "$(id -u)" = 0 ] || root=(sudo)
  "${root[@]}" apt-get update -qq || say "apt could not update its lists; trying those that it has"
  # rustc-web conflicts with the packages rustc, cargo and rustup.
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-remove --no-install-recommends "${missing[@]}" ||
    fail "apt cannot add ${missing[*]} beside the packages that you have, and has removed none; $advice"
}

need_rust() {
  have cc || debian_install "install a C compiler, which Rust needs for linking" build-essential
  have cargo || debian_install "$RUSTUP_ADVICE" rustc-web cargo-web rust-web-clippy rustfmt-web
}

has_wasm_target() { [ -d "$(rustc --print sysroot)/lib/rustlib/wasm32-unknown-unknown" ]; }

# Sets WASM_ENV, the environment under which cargo can build for wasm32.
need_wasm() {
  need_rust
  WASM_ENV=()
  has_wasm_target && return
  if have rustup && [ ! -e "$TOOLS/debian-rust" ]; then
    say "adding rustup's wasm32-unknown-unknown target"
    timeout_if_present 120 rustup target add wasm32-unknown-unknown && has_wasm_target && return
    say "rustup could not add it"
  fi
  debian_install "$RUSTUP_ADVICE" rustc-web cargo-web rust-web-src rust-web-clippy
  local llvm tool
  llvm=$(/usr/bin/rustc -Vv | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
  debian_install "$RUSTUP_ADVICE" "lld-$llvm"
  mkdir -p "$TOOLS/debian-rust"
  for tool in cargo rustc cargo-clippy clippy-driver; do ln -sf "/usr/bin/$tool" "$TOOLS/debian-rust/"; done
  # Debian ships no wasm32 standard library, so cargo builds one. Two compilers
  # sharing a target directory would rebuild each other's work.
  WASM_ENV=(
    "PATH=$TOOLS/debian-rust:$PATH" RUSTC_BOOTSTRAP=1 "CARGO_UNSTABLE_BUILD_STD=std,panic_abort"
    "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-$llvm"
    "CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}/debian"
  )
}

timeout_if_present() { if have timeout; then timeout "$@"; else "${@:2}"; fi; }

for_wasm() { env ${WASM_ENV[@]+"${WASM_ENV[@]}"} "$@"; }

# These tools do little work when run, so a barely optimised build saves minutes.
cargo_install() {
  say "compiling $1 into $TOOLS (several minutes, once)"
  env -u CARGO_TARGET_DIR CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_LTO=off \
    CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 cargo install --force --root "$TOOLS" "$@"
}

release_target() {
  local system=unknown-linux-musl
  [ "$(uname -s)" != Darwin ] || system=apple-darwin
  printf '%s-%s' "$(uname -m | sed 's/^arm64$/aarch64/')" "$system"
}

fetch() { curl --proto '=https' -fsL --connect-timeout 10 --max-time 300 -o "$2" "$1"; }

sha256() { if have sha256sum; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1; }

# Fetches a URL into a file. Fails unless it has the SHA-256 that is the first word of the file at a second URL.
fetch_verified() {
  local url=$1 checksum_url=$2 file=$3 expected
  fetch "$url" "$file" || return 1
  fetch "$checksum_url" "$file.sha256" || { say "no checksum is to be had at $checksum_url"; return 1; }
  expected=$(awk 'NR == 1 { print $1 }' "$file.sha256")
  [ -n "$expected" ] && [ "$(sha256 <"$file")" = "$expected" ] && return
  say "$url does not match its checksum, and is not used"
  return 1
}

# Takes a program from its makers' release, whose checksum is at the same URL with the suffix given.
# Fails unless both can be had, they match, and the program runs here.
download() {
  local program=$1 version=$2 url=$3 checksum_suffix=$4 folder status=0
  have curl && [ -z "${HEDGEPLAN_COMPILE_TOOLS:-}" ] || return 1
  folder=$(mktemp -d)
  { fetch_verified "$url" "$url$checksum_suffix" "$folder/release.tar.gz" &&
    tar -xzf "$folder/release.tar.gz" -C "$folder" &&
    program=$(find "$folder" -type f -name "$program" | head -n 1) &&
    [[ "$("$program" --version 2>/dev/null)" == *" $version"* ]] &&
    mkdir -p "$TOOLS/bin" && mv "$program" "$TOOLS/bin/" && say "downloaded $1 into $TOOLS"; } || status=1
  rm -rf "$folder"
  return $status
}

need_page_tools() {
  need_wasm
  local bindgen
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  [[ "$(trunk --version 2>/dev/null)" == "trunk 0.21."* ]] ||
    download trunk "$TRUNK_VERSION" \
      "https://github.com/trunk-rs/trunk/releases/download/v$TRUNK_VERSION/trunk-$(release_target).tar.gz" .sha256 ||
    cargo_install "trunk@$TRUNK_VERSION" --locked
  [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $bindgen" ] ||
    download wasm-bindgen "$bindgen" \
      "https://github.com/wasm-bindgen/wasm-bindgen/releases/download/$bindgen/wasm-bindgen-$bindgen-$(release_target).tar.gz" .sha256sum ||
    cargo_install "wasm-bindgen-cli@$bindgen" --bin wasm-bindgen
  # Trunk runs offline so that it downloads no helpers; the crates must be there first.
  cargo fetch --locked --quiet
  for_wasm cargo fetch --locked --quiet --target wasm32-unknown-unknown
}

need_browser_tools() {
  have npm || debian_install "install Node.js 20 or later, with npm" nodejs npm
  [ -n "${CHROMIUM:-}" ] || have chromium || have chromium-browser || have google-chrome ||
    debian_install "install Chromium or Chrome, and set CHROMIUM to its program" chromium fonts-liberation
  if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then
    say "installing the browser tests' npm packages into node_modules"
    npm ci --no-audit --no-fund
  fi
}

need_firefox() {
  [ -n "${FIREFOX:-}" ] || have firefox || have firefox-esr ||
    debian_install "install Firefox, and set FIREFOX to its program" firefox-esr
}

# Puts standard input between the "table" comments of a document.
replace_table() {
  local table before after
  table=$(cat)
  [ -n "$table" ] || fail "nothing was measured, so $1 is unchanged"
  before=$(sed '/<!-- table -->/q' "$1")
  after=$(sed -n '/<!-- end of table -->/,$p' "$1")
  printf '%s\n%s\n%s\n' "$before" "$table" "$after" >"$1"
  printf '%s\n' "$table"
}
