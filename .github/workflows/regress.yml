name: Regression gate

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  regress:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    env:
      FLOORLAB_OFFLINE: "1"
    steps:
      - uses: actions/checkout@v4
        with:
          # With another compiler than the baseline's, the gate builds the baseline's commit.
          fetch-depth: 0
          persist-credentials: false
      - name: Install Rust and Valgrind
        run: |
          rustup toolchain install stable --profile minimal
          rustup default stable
          sudo apt-get update
          sudo apt-get install -y valgrind
      - run: make regress
      - name: Show the comparison
        if: ${{ !cancelled() }}
        run: |
          if [ -f target/regress/comparison.md ]; then
            cat target/regress/comparison.md >> "$GITHUB_STEP_SUMMARY"
          fi
