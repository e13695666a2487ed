# Only the Linux steps have been run so far.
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
      - name: Standalone program
        if: matrix.python == '3.13'
        run: |
          python run.py build
          tar -czf rothc-desktop.tar.gz -C dist "RothC Desktop"
      - uses: actions/upload-artifact@v4
        if: matrix.python == '3.13'
        with:
          name: rothc-desktop-${{ runner.os }}
          path: rothc-desktop.tar.gz
