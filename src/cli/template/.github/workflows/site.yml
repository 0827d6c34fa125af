# Verifies the examples in parallel shards, builds the site once from their merged caches, and publishes it.
# Before the first run, choose "GitHub Actions" as the source under Settings > Pages.
name: Site

on:
  pull_request:
  push:
    branches: [main]
  workflow_dispatch:
  schedule:
    - cron: "17 5 * * 1"

permissions:
  contents: read

# One run at a time for each branch, so that an older site never replaces a newer one.
concurrency: site-${{ github.ref }}-${{ github.event_name == 'schedule' }}

env:
  # No example runs unconfined, whatever runpress.config.mjs says.
  RUNPRESS_SANDBOX: required

jobs:
  verify:
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        # Add numbers as the site grows.
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - name: Install bubblewrap, which confines the examples
        run: |
          sudo apt-get update && sudo apt-get install --yes bubblewrap
          sudo sysctl --ignore kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci
      - uses: actions/cache@v5
        with:
          path: ~/.cache/runpress/packages
          key: packages-${{ matrix.shard }}-${{ hashFiles('locks/**') }}
          restore-keys: packages-${{ matrix.shard }}-
      - name: Verify the examples, links and front matter
        run: npx runpress check --site --fresh --shard ${{ matrix.shard }}/${{ strategy.job-total }}
      - name: Fail on a missing or stale record
        if: hashFiles('records/**') != ''
        run: npx runpress record --check --shard ${{ matrix.shard }}/${{ strategy.job-total }}
      - uses: actions/upload-artifact@v7
        with:
          name: cache-${{ matrix.shard }}
          path: .runpress/cache
          include-hidden-files: true
          retention-days: 1

  # Says each week which articles no longer hold on the newest packages and toolchains. No job waits for it.
  latest:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: latest
          cache: npm
      - uses: actions/setup-python@v6
        with:
          python-version: 3.x
      - name: Install bubblewrap
        run: |
          sudo apt-get update && sudo apt-get install --yes bubblewrap
          sudo sysctl --ignore kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci
      - run: npx runpress check --latest

  build:
    # Building evaluates MDX unconfined, so pull requests stop at verification.
    if: github.event_name != 'pull_request'
    needs: verify
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      # Cached results count only under the same toolchains and confinement.
      - name: Install bubblewrap
        run: |
          sudo apt-get update && sudo apt-get install --yes bubblewrap
          sudo sysctl --ignore kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci
      - uses: actions/download-artifact@v8
        with:
          pattern: cache-*
          merge-multiple: true
          path: .runpress/cache
      - id: pages
        uses: actions/configure-pages@v6
      - run: npx runpress build
        env:
          SITE_URL: ${{ steps.pages.outputs.base_url }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
