name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, arch: x86_64 }
          - { runner: ubuntu-24.04-arm, arch: aarch64 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      ARCH: ${{ matrix.arch }}
      FLOORLAB_OFFLINE: "1"
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # The container has an old C library, so that both files run on clusters' systems too.
      - name: Build the wheel and the binary
        uses: PyO3/maturin-action@v1
        with:
          manylinux: "2_28"
          rust-toolchain: stable
          before-script-linux: cargo build --release --locked -p floorlab --target-dir binary
          args: --release --out dist
      - name: Pack the binary
        run: |
          mkdir assets
          cp dist/*.whl assets
          tar -czf "assets/floorlab-$ARCH-linux.tar.gz" README.md LICENSE-* -C binary/release floorlab
      - name: Test both
        run: |
          binary/release/floorlab --quiet reproduce --quick --out "$RUNNER_TEMP/tables"
          scripts/test-python.sh assets/*.whl
      - uses: actions/upload-artifact@v4
        with:
          name: floorlab-${{ matrix.arch }}
          path: assets

  draft:
    if: startsWith(github.ref, 'refs/tags/')
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum floorlab-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag \
            --notes "CHANGELOG.md has the changes and the upgrade steps." floorlab-* SHA256SUMS
