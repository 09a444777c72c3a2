name: Build

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: >
          sudo apt-get update && sudo apt-get install -y libegl1 libgl1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4
          libxcb-image0 libxcb-keysyms1 libxcb-render-util0 libxcb-shape0 libxcb-xkb1
      - run: python packaging/start.py test -q
      - run: python packaging/start.py build
      - name: Try the built program
        run: python packaging/start.py test -q tests/test_built_program.py
      - name: Make the installer
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          choco install innosetup --no-progress -y
          $version = python -c "from projects.version import VERSION; print(VERSION)"
          & "${env:ProgramFiles(x86)}\Inno Setup 6\ISCC.exe" "/DVersion=$version" packaging\windows\installer.iss
      - if: runner.os == 'Linux'
        run: tar -C dist -czf dist/kingpost-linux.tar.gz kingpost
      - if: runner.os == 'macOS'
        run: hdiutil create -volname Kingpost -srcfolder dist/Kingpost.app dist/kingpost-macos.dmg
      - uses: actions/upload-artifact@v4
        with:
          name: kingpost-${{ runner.os }}
          path: dist/kingpost-*
