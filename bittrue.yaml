# The designs whose golden outputs, in vectors/ and hdl-out/, are held by `bittrue check`.
version: 1
designs:
  - wifi-648
