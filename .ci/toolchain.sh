# shellcheck shell=bash
# Sourced by the other scripts: installs their tools and defines `cross`.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# One folder for all firmware crates, so that they share their dependencies.
export CARGO_TARGET_DIR=$root/target/firmware
cache=${XDG_CACHE_HOME:-$HOME/.cache}/lv52xx

step() { printf '\n== %s\n' "$*" >&2; }

fail() {
    echo "$*" >&2
    exit 1
}

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# Two stages may run at once, and only one may install something.
one_at_a_time() (
    mkdir -p "$cache"
    exec 9>"$cache/$1.lock"
    flock 9
    "${@:2}"
)

apt_update() {
    [[ -v apt_updated ]] || one_at_a_time apt as_root apt-get update -qq >&2
    apt_updated=1
}

apt_install() {
    apt_update
    one_at_a_time apt as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >&2
}

# need COMMAND PACKAGE
need() { command -v "$1" >/dev/null || apt_install "$2"; }

apt_offers() { command -v apt-get >/dev/null && apt_update && apt-cache show "$1" &>/dev/null; }

rustup_has() {
    local installed target
    installed=$(rustup target list --installed 2>/dev/null) || return 1
    for target; do grep -qx "$target" <<<"$installed" || return 1; done
}

debian_has_rust() { [[ -d /usr/lib/rustlib/src/rust/library ]] || apt_offers rust-web-src; }

# Gets ready to build for the given targets: with rustup's where they are installed, else from
# Debian's source of `core`, and on other systems by asking rustup for them.
need_targets() { rustup_has "$@" || debian_has_rust || rustup target add "$@"; }

# Runs a command with a toolchain that has the source of `core`.
with_source() (
    if [[ ! -d $(rustc --print sysroot)/lib/rustlib/src/rust/library ]]; then
        if debian_has_rust; then
            packages=(rustc-web cargo-web rust-web-src rust-web-clippy)
            dpkg -s "${packages[@]}" &>/dev/null || apt_install "${packages[@]}"
            # Debian ships no rust-lld, so borrow rustup's. Cargo prefers the clippy in CARGO_HOME
            # unless that folder is on PATH, so it goes there, behind Debian's.
            PATH=/usr/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin:$(rustc --print target-libdir)/../bin
        else
            rustup component add rust-src
        fi
    fi
    "$@"
)

# Prints a sysroot with `core` for a target, optimised as rustup's is. It is built once, whereas
# -Zbuild-std would build it again for each profile and for clippy.
sysroot_for() (
    set -e
    sysroot=$cache/sysroot-$(rustc --version | cut -d' ' -f2)
    libraries=$sysroot/lib/rustlib/$1/lib
    if [[ ! -d $libraries ]]; then
        crate=$(mktemp -d)
        trap 'rm -rf "$crate"' EXIT
        cd "$crate"
        printf '[package]\nname = "empty"\nedition = "2024"\n[lib]\npath = "lib.rs"\n' >Cargo.toml
        echo '#![no_std]' >lib.rs
        RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes \
            cargo build --quiet --release -Zbuild-std=core --target "$1" --target-dir target
        mkdir -p "$libraries.part"
        cp "target/$1/release/deps"/lib{core,compiler_builtins}-*.{rlib,rmeta} "$libraries.part"
        mv "$libraries.part" "$libraries"
    fi
    echo "$sysroot"
)

# cross TARGET FOLDER SUBCOMMAND [ARGUMENT...]: cargo in release mode for a bare-metal target.
cross() (
    cd "$root/$2" || exit
    options=(--quiet --release --target "$1")
    if rustup_has "$1"; then
        cargo "$3" "${options[@]}" "${@:4}"
    else
        sysroot=$(with_source one_at_a_time sysroot sysroot_for "$1") || exit
        options+=(--config "target.$1.rustflags = ['--sysroot', '$sysroot']")
        with_source cargo "$3" "${options[@]}" "${@:4}"
    fi
)

build_emulator() {
    need node nodejs
    need npm npm
    need llvm-symbolizer llvm
    (
        cd "$root/tests/firmware/emulator" || exit
        [[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --silent
        # tsc takes seconds to find that it has nothing to do.
        if [[ ! -f dist/.built || $(find src ./*.json -newer dist/.built) ]]; then
            npm run --silent build && touch dist/.built
        fi
    )
}

# Runs the host program that judges the images: checker SUBCOMMAND [ARGUMENT...]
checker() {
    RUST_BACKTRACE=0 cargo run --quiet ${checker_options:+"$checker_options"} \
        --manifest-path "$root/tests/firmware/checker/Cargo.toml" -- "$@"
}
