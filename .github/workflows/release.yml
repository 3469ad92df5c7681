# Builds and tests a wheel and a program for each system. A tag makes a draft release of them.
name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, windows-11-arm, macos-15-intel, macos-15]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Choose Rust
        run: |
          rustup default "$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)"
          echo "TRIPLE=$(rustc --print host-tuple)" >>"$GITHUB_ENV"

      - name: Build for the old C library
        if: runner.os == 'Linux'
        run: |
          scripts/wheel
          .ci/portable target/wheels/rpfs-*.whl
          source target/venv/bin/activate
          pip install cargo-zigbuild
          CMAKE_TOOLCHAIN_FILE=$PWD/.cargo/highs.cmake \
            cargo zigbuild --release --locked --bin rpfs --target "$TRIPLE.2.28"
      - name: Build
        if: runner.os != 'Linux'
        env:
          # A planner's computer need not have Microsoft's C++ runtime.
          RUSTFLAGS: ${{ runner.os == 'Windows' && '-C target-feature=+crt-static' || '' }}
          MACOSX_DEPLOYMENT_TARGET: "11.0"
        run: |
          pip install 'maturin>=1.9.4,<2'
          maturin build --release --locked --target "$TRIPLE"
          cargo build --release --locked --bin rpfs --target "$TRIPLE"

      - name: Test
        run: |
          "target/$TRIPLE/release/rpfs" experiment run table2
          pip install target/wheels/rpfs-*.whl pandas pytest
          # Those two need a Unix shell, fork and /proc.
          python -m pytest ${{ runner.os != 'Linux' && '--ignore-glob=*/test_docs.py --ignore-glob=*/test_processes.py' || '' }}
          cargo test --release --locked --target "$TRIPLE" --package rpfs --package rpfs-scheduler \
            --lib --test solver --test plants -- --skip export::

      - name: Pack
        run: |
          mkdir dist "rpfs-$TRIPLE"
          cp "target/$TRIPLE/release/rpfs${{ runner.os == 'Windows' && '.exe' || '' }}" \
            README.md LICENSE crates/rpfs-cli/NOTICES.txt "rpfs-$TRIPLE"
          python -m ${{ runner.os == 'Windows' && 'zipfile' || 'tarfile' }} -c \
            "dist/rpfs-$TRIPLE.${{ runner.os == 'Windows' && 'zip' || 'tar.gz' }}" "rpfs-$TRIPLE"
          cp target/wheels/rpfs-*.whl dist
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: dist

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" ./*
        env:
          GH_TOKEN: ${{ github.token }}
