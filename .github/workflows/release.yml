# Builds each package on its own system, with the optional libraries. A tag also drafts a release.
# UNTRIED: it passes actionlint, and has never run.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  linux:
    # The packages need a C library as new as the one that they are built with, so this is the oldest.
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v5
        with:
          go-version: stable
      - run: sudo apt-get update
      - run: make package-linux
      - name: Install the .deb and decode the demo
        run: |
          sudo apt-get install -y ./dist/*.deb
          pdtdesk --version
          pdtctl decode demo
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: dist/pdtdesk*
          if-no-files-found: error

  windows:
    runs-on: windows-2022
    defaults:
      run:
        shell: msys2 {0}
    steps:
      - name: Keep the scripts' line endings
        shell: pwsh
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v5
        with:
          go-version: stable
      - uses: msys2/setup-msys2@v2
        with:
          msystem: MINGW64
          path-type: inherit
          install: make zip
          pacboy: gcc:p pkgconf:p nsis:p librsvg:p icoutils:p portaudio:p codec2:p speexdsp:p rtl-sdr:p
      - run: packaging/windows/libraries.sh build/libraries-windows
      - run: make package-windows DLLS=build/libraries-windows
      - name: Install and decode the demo
        shell: pwsh
        run: |
          Start-Process -Wait (Get-Item dist/*-setup.exe) /S
          & "$env:ProgramFiles\PDT Desk\pdtctl.exe" decode demo
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: dist/pdtdesk*
          if-no-files-found: error

  macos:
    runs-on: macos-14
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v5
        with:
          go-version: stable
      - run: brew install portaudio codec2 speexdsp librtlsdr libusb pkgconf librsvg
      - run: make package-macos
      - uses: actions/upload-artifact@v4
        with:
          name: macos
          path: dist/pdtdesk*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [linux, windows, macos]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: packaging/checksums.sh "$(scripts/version.sh)"
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes dist/*
        env:
          GH_TOKEN: ${{ github.token }}
