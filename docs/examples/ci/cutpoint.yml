# A GitHub Actions workflow. Copy it to .github/workflows/, and set the three values under `env`.
name: Cutpoint

on:
  push:
  pull_request:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

env:
  CUTPOINT: .                 # Cutpoint's source in this repository, such as a submodule
  SPECS: properties/claims
  REPRODUCERS: corpus

jobs:
  properties:
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
        with:
          submodules: true
      # For your own subjects, build your harness here and run it in place of ci/cutpoint.
      - name: Check the specs, and replay the saved failures
        run: >
          "$CUTPOINT/ci/cutpoint" check "$SPECS" "$REPRODUCERS" --time 20m
          --out results/reproducers --html results/report.html --junit results/junit.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: properties
          path: results

  fuzz:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 350
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
        with:
          submodules: true
      # For your own subjects, add: --project . --harness NAME
      - name: Fuzz
        run: >
          "$CUTPOINT/ci/fuzz" --time 5h --out campaign --seed "$GITHUB_RUN_NUMBER" "$SPECS"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: fuzz-reproducers
          path: campaign/failures
          if-no-files-found: ignore
