#!/usr/bin/env bash
# Install into a clean environment outside the checkout, and go from `init` to a checked plan.
#
#   bash scripts/try_install.sh wheel    from a wheel built here
#   bash scripts/try_install.sh git      from the last commit, by its git URL
set -euo pipefail
python=$(command -v "${PYTHON:-python3}")
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if [ "${1:-wheel}" = git ]; then
    source="git+file://$root"
else
    "$python" -m build --outdir "$work/dist" "$root" >"$work/build.log" 2>&1 || { cat "$work/build.log"; exit 1; }
    source=$(echo "$work"/dist/*.whl)
fi
"$python" -m venv "$work/venv"
"$work/venv/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile "$source"

cd "$work"
PATH="$work/venv/bin:$PATH"
hangarplan init hangar.yaml
hangarplan solve hangar.yaml --time-limit 3 --out out
hangarplan check hangar.yaml out/plan.json
test -s out/report.html
