name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  checks:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Node that package.json allows, and a current one.
        system: [ubuntu-latest, macos-latest, windows-latest]
        node: ["20.19", "24"]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci --ignore-scripts --no-audit --no-fund
      - run: npm run lint
      - run: npm run typecheck
      - run: npm test
      - run: npm start
      - run: npm run test:package

  # In Debian, as .ci/run expects: Ubuntu has Chromium only as a snap.
  editors:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      # Reaps the orphans that tests make, and gives Chromium enough shared memory.
      options: --init --shm-size=1g
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: .ci/run editors
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: editor-failures
          path: out/editor-failures
          if-no-files-found: ignore

  # On Linux, because Windows would lose the binaries' run bits.
  extensions:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: "24"
          cache: npm
      - run: npm run package -- all
      - uses: actions/upload-artifact@v4
        with:
          name: extensions
          path: out/callsight-*.vsix
          if-no-files-found: error
