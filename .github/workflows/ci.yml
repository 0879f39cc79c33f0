name: CI
on: [push, pull_request]

jobs:
  check:
    runs-on: ubuntu-latest
    # .ci/run installs what it needs from Debian's packages.
    container: rust:bookworm
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*' && .ci/run
      # The tests have made the zip, and run it.
      - if: github.ref_type == 'tag'
        uses: softprops/action-gh-release@v2
        with:
          files: target/package/mdt_admin.zip
