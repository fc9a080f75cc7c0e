# Add to .gitlab-ci.yml, in a project that has bittrue in its package.json.
bittrue:
  image: node:20-bookworm
  script:
    - apt-get update && apt-get install -y verilator iverilog yosys
    - npm ci
    - npx bittrue check --junit bittrue.xml --markdown bittrue.md
  artifacts:
    when: always
    paths: [bittrue.md]
    reports:
      junit: bittrue.xml
