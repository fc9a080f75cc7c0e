# Save as .github/workflows/bittrue.yml, in a project that has bittrue in its package.json.
name: bittrue
on: [push, pull_request]

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: sudo apt-get update && sudo apt-get install -y verilator iverilog yosys
      - run: npm ci
      - run: npx bittrue check --junit bittrue.xml --markdown bittrue.md
      - if: always()
        run: cat bittrue.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with: { name: bittrue, path: bittrue.xml }
