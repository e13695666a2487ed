# This workflow has not been run. Its commands have, on Linux and under Wine.
name: CI
on: [push, pull_request]

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Qt's system libraries
        if: runner.os == 'Linux'
        run: sudo python3 -c "import run; run.install_system_packages(qt=True)"
      - name: Lint and types
        if: runner.os == 'Linux' && matrix.python == '3.11'
        run: python run.py check
      - run: python run.py test

  standalone:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Qt's system libraries
        if: runner.os == 'Linux'
        run: sudo python3 -c "import run; run.install_system_packages(qt=True)"
      - run: python run.py build
      - run: tar -czf rothc-desktop.tar.gz -C dist "RothC Desktop"
      - uses: actions/upload-artifact@v4
        with:
          name: rothc-desktop-${{ runner.os }}
          path: rothc-desktop.tar.gz

  installer:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: choco install nsis --yes --no-progress
      - run: python run.py build
      - run: python run.py installer make
      - run: python run.py installer try
      - uses: actions/upload-artifact@v4
        with:
          name: rothc-desktop-Windows-installer
          path: dist/RothC-Desktop-*-setup.exe
          if-no-files-found: error
