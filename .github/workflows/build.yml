name: Build and self-test

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: .ci/run
      - if: runner.os == 'Windows'
        run: choco install innosetup --no-progress
      - if: runner.os != 'Linux'
        run: python packaging/run.py test
      - if: runner.os != 'Linux'
        run: python packaging/run.py build
      - if: runner.os == 'Windows'
        name: Install and self-test
        run: |
          $folder = Join-Path $env:RUNNER_TEMP app
          Start-Process (Get-Item dist/*.exe) "/VERYSILENT /DIR=$folder" -Wait
          exit (Start-Process "$folder/nsm-gui.exe" --self-test -Wait -PassThru).ExitCode
      - if: runner.os == 'macOS'
        name: Self-test
        run: '"dist/NSM Studio.app/Contents/MacOS/nsm-gui" --self-test'
      - uses: actions/upload-artifact@v4
        with:
          name: nsm-studio-${{ runner.os }}
          path: dist/nsm-studio-*
