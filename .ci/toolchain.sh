# shellcheck shell=bash
# Sourced by the firmware scripts: installs their tools and defines `cross`.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# One folder for all firmware crates, so that they share `core` and their dependencies.
export CARGO_TARGET_DIR=$root/target/firmware

step() { printf '\n== %s\n' "$*" >&2; }

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

apt_update() {
    [[ -v apt_updated ]] || as_root apt-get update -qq >&2
    apt_updated=1
}

apt_install() {
    apt_update
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >&2
}

# need COMMAND PACKAGE
need() { command -v "$1" >/dev/null || apt_install "$2"; }

apt_offers() { command -v apt-get >/dev/null && apt_update && apt-cache show "$1" &>/dev/null; }

rustup_has() {
    local installed target
    installed=$(rustup target list --installed 2>/dev/null) || return 1
    for target; do grep -qx "$target" <<<"$installed" || return 1; done
}

# Makes /usr/bin/cargo able to build `core` for any target.
need_debian_rust() {
    local packages=(rustc-web cargo-web rust-web-src rust-web-clippy)
    dpkg -s "${packages[@]}" &>/dev/null || apt_install "${packages[@]}"
}

# Gets ready to build for the given targets: with rustup's where they are installed, else from
# Debian's source of `core`, and on other systems by asking rustup for them.
need_targets() {
    rustup_has "$@" && return
    if [[ -d /usr/lib/rustlib/src/rust/library ]] || apt_offers rust-web-src; then
        need_debian_rust
    else
        rustup target add "$@"
    fi
}

# Runs a tool of the toolchain that serves a target: toolchain_for TARGET COMMAND...
toolchain_for() {
    if rustup_has "$1"; then
        "${@:2}"
    else
        # Debian ships no rust-lld, so borrow rustup's. A rustup shim in CARGO_HOME would win over
        # Debian's clippy unless that folder is on PATH, behind /usr/bin.
        PATH=/usr/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin:$(rustc --print target-libdir)/../bin \
            RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=core "${@:2}"
    fi
}

# cross TARGET FOLDER SUBCOMMAND [ARGUMENT...]: cargo in release mode for a bare-metal target.
cross() {
    (cd "$root/$2" && toolchain_for "$1" cargo "$3" --quiet --release --target "$1" "${@:4}")
}

build_emulator() {
    need node nodejs
    need npm npm
    need llvm-symbolizer llvm
    (
        cd "$root/tests/firmware/emulator" || exit
        [[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --silent
        npm run --silent build
    )
}

# Runs the host program that judges the images: checker SUBCOMMAND [ARGUMENT...]
checker() {
    cargo run --quiet --locked --manifest-path "$root/tests/firmware/checker/Cargo.toml" -- "$@"
}
