#!/usr/bin/env bash
# Installs the system packages that the tests use, and any that are named as arguments. Debian and Ubuntu.
set -euo pipefail

packages=(gcc g++ make git tcl iverilog verilator yosys libsystemc-dev libfec-dev nextpnr-ice40 "$@")

if ! command -v apt-get >/dev/null; then
  echo "No apt-get here, so nothing is installed. The tests need: ${packages[*]}" >&2
  exit 0
fi

missing=()
for package in "${packages[@]}"; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
done
[ ${#missing[@]} -eq 0 ] && exit 0

echo "Installing the simulators and reference libraries that the tests use: ${missing[*]}"
as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
