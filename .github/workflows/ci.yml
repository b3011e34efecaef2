name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm test
      - run: npm test -- tests/install/node-from-git.ts
      - run: npm run test:std
      - run: npm run compile
      - run: scripts/smoke.sh dist/aver

  # The test suite needs Linux. Elsewhere the product is run as its users run it.
  journeys:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm run demo
      - run: npm run demo:node-red
      - run: npm run compile
      - run: scripts/smoke.sh dist/aver${{ runner.os == 'Windows' && '.exe' || '' }}
