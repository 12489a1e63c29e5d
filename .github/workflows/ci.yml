name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  all:
    runs-on: ubuntu-latest
    timeout-minutes: 75
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the `released` stage builds an earlier commit
      - name: Install the Rust that docs/performance.md was measured with
        run: |
          version=$(sed -n 's/^Built with rustc \(.*\)\.$/\1/p' docs/performance.md)
          rustup toolchain install --profile minimal --component clippy,rustfmt,rust-src "$version"
          rustup default "$version"
      - uses: actions/cache@v4
        with:
          path: ~/.cache/lv52xx/tools
          key: tools-${{ runner.os }}-${{ hashFiles('.ci/released') }}
      - run: .ci/run
