# Checks the specs on each push, and fuzzes them each night. Set the repository's variable
# CUTPOINT_GIT to the git URL of Cutpoint, and CUTPOINT_GIT_TAG to a commit of it.
name: Cutpoint

on:
  push:
  pull_request:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  cutpoint:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 120
    env:
      URL: ${{ vars.CUTPOINT_GIT }}
      TAG: ${{ vars.CUTPOINT_GIT_TAG || 'origin/HEAD' }}
    steps:
      - run: >
          apt-get update && apt-get install -y ca-certificates git cmake make g++ clang llvm
          libclang-rt-dev libcli11-dev libdw-dev libfmt-dev libgtest-dev librapidcheck-dev
          libxxhash-dev nlohmann-json3-dev
      - uses: actions/checkout@v4
        with:
          submodules: true
      - name: Check the specs, and replay the saved failures
        run: |
          cmake -B build -DCUTPOINT_GIT="${URL:?set the variable CUTPOINT_GIT}" -DCUTPOINT_GIT_TAG="$TAG"
          cmake --build build -j "$(nproc)" --target my-store
          build/my-store check specs --html cutpoint-out/report.html --junit cutpoint-out/junit.xml
      - name: Fuzz
        if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
        run: |
          CC=clang CXX=clang++ cmake -B build/fuzz -DCUTPOINT_FUZZ=ON -DCUTPOINT_GIT="$URL" -DCUTPOINT_GIT_TAG="$TAG"
          cmake --build build/fuzz -j "$(nproc)" --target my-store-fuzz
          build/fuzz/my-store-fuzz fuzz --time 1h --seed "$GITHUB_RUN_NUMBER" specs
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: cutpoint-out
          path: cutpoint-out
          if-no-files-found: ignore
