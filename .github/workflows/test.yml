name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - name: Install Safari's engine and a sandbox for marking, and let that start
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update && sudo apt-get install -y bubblewrap poppler-utils webkit2gtk-driver xvfb
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: python start.py lint
        if: runner.os == 'Linux'
      - run: python start.py test
        env:
          # Only the Linux runner has a Chromium on PATH. Elsewhere the browser tests may skip.
          CI: ${{ runner.os == 'Linux' && 'true' || '' }}
      - run: python start.py test -m slow
        env:
          CI: ${{ runner.os == 'Linux' && 'true' || '' }}
