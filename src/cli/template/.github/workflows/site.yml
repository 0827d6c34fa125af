# Verifies the examples in parallel shards, then builds the site once from their merged caches.
name: Site

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        # Add numbers as the site grows.
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Install bubblewrap, which confines the examples
        run: |
          sudo apt-get update && sudo apt-get install --yes bubblewrap
          sudo sysctl --ignore kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci
      - name: Verify
        if: hashFiles('records/**') == ''
        run: npx runpress check --fresh --shard ${{ matrix.shard }}/${{ strategy.job-total }}
      - name: Verify, and fail on a missing or stale record
        if: hashFiles('records/**') != ''
        run: npx runpress record --check --shard ${{ matrix.shard }}/${{ strategy.job-total }}
      - uses: actions/upload-artifact@v4
        with:
          name: cache-${{ matrix.shard }}
          path: .runpress/cache
          include-hidden-files: true
          retention-days: 1

  build:
    # Building evaluates MDX unconfined, so pull requests stop at verification.
    if: github.event_name == 'push'
    needs: verify
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      # Cached results count only under the same toolchains and confinement.
      - name: Install bubblewrap
        run: |
          sudo apt-get update && sudo apt-get install --yes bubblewrap
          sudo sysctl --ignore kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci
      - uses: actions/download-artifact@v4
        with:
          pattern: cache-*
          merge-multiple: true
          path: .runpress/cache
      - run: npx runpress build
      - uses: actions/upload-artifact@v4
        with:
          name: site
          path: dist
