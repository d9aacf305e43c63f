#!/usr/bin/env bash
# Runs OpenFOAM's pitzDaily tutorial until its residuals are small, and draws them. It takes about ten seconds.
# Needs Debian's openfoam and openfoam-examples, and a build of pipewatch (npm ci).
# Usage: examples/pitzdaily.sh [plot]     The plot is docs/pitzdaily.svg unless you name another.
set -euo pipefail

root=$(realpath "$(dirname "$0")/..")
plot=$(realpath "${1:-$root/docs/pitzdaily.svg}")
tutorial=/usr/share/doc/openfoam-examples/examples/incompressible/simpleFoam/pitzDaily
export WM_PROJECT_DIR=/usr/share/openfoam
pipewatch() { node "$root/bin/pipewatch.js" "$@"; }

if [[ ! -d $tutorial ]] || ! command -v simpleFoam >/dev/null; then
  echo 'This needs OpenFOAM: apt-get install openfoam openfoam-examples' >&2
  exit 1
fi

case=$(mktemp -d)
trap 'rm -rf "$case"' EXIT
cp -R "$tutorial/." "$case"
cd "$case"
# Without its own test of convergence, the solver would run all 2,000 steps.
sed -i '/residualControl/,/}/d' system/fvSolution
blockMesh >log.blockMesh

pipewatch --strict --profile openfoam --stop-if 'residual < 1e-3' --plot "$plot" \
  -- simpleFoam -opt-switch stopAtWriteNowSignal=12
