# Builds every package on the Electron in the lock file, installs it as a user would, and runs an analysis in it.
name: Packages

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    env:
      SMOKE_TEST: npx vitest run tests/e2e/shipped.test.ts
      TCGP_REQUIRE_PROGRAMS: 1
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
      - run: npm ci

      - name: Build the packages
        run: npm run package -- "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
        env:
          # Or electron-builder skips even the ad hoc signature, without which macOS will not start the app.
          CSC_FOR_PULL_REQUEST: true
          DEBEMAIL: ${{ vars.MAINTAINER_ADDRESS || format('{0}@users.noreply.github.com', github.repository_owner) }}

      - name: Test the deb and the AppImage
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb libfuse2 ./dist/*.deb
          TCGP_APP=/usr/bin/tcgp-desktop $SMOKE_TEST
          TCGP_APP=$(realpath dist/*.AppImage) $SMOKE_TEST

      - name: Test the installer
        if: runner.os == 'Windows'
        run: |
          MSYS_NO_PATHCONV=1 dist/*-setup.exe /S
          TCGP_APP="$PROGRAMFILES\\TCGP Desktop\\TCGP Desktop.exe" $SMOKE_TEST

      - name: Test the disk image
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*-arm64.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          cp -R "$RUNNER_TEMP/image/TCGP Desktop.app" /Applications
          TCGP_APP='/Applications/TCGP Desktop.app/Contents/MacOS/TCGP Desktop' $SMOKE_TEST

      - uses: actions/upload-artifact@v6
        with:
          name: tcgp-desktop-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.exe
            dist/*.dmg
