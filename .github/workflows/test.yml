# Runs every check and test. If they pass on main, it publishes the site that was tested on GitHub Pages.
# For that, in the repository's settings, set Pages > Source to "GitHub Actions".
name: Test and publish

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

# One run at a time for each branch, so that an older commit is never published over a newer one.
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.ref != 'refs/heads/main' }}

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - id: rust
        run: echo "version=$(rustc --version | cut -d ' ' -f 2)" >>"$GITHUB_OUTPUT"
      # The tools, and the compiled dependencies that .ci/run keeps with them.
      - uses: actions/cache@v6
        with:
          path: |
            ~/.cache/wherefore
            ~/.cargo/registry/cache
          key: rust-${{ steps.rust.outputs.version }}-${{ hashFiles('Cargo.lock', 'scripts/setup', 'scripts/requirements.txt') }}
          restore-keys: rust-${{ steps.rust.outputs.version }}-
      - run: .ci/run
      - if: github.ref == 'refs/heads/main'
        uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  publish:
    needs: test
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
