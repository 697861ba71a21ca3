#!/usr/bin/env bash
# Runs the Windows build under Wine, on Debian 12 with micromamba on the path. All that it fetches goes in build/wine.
#   run.sh              the tests, and then the bundle
#   run.sh tests ...    the tests, with any options of pytest
#   run.sh bundle       builds the bundle, and tries it on the command line and in the window
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$PWD/build/wine
. installer/wine/set_up.sh

if [ -z "${IS_ON_OWN_SCREEN:-}" ]; then
    IS_ON_OWN_SCREEN=1 exec xvfb-run --auto-servernum --server-args="-screen 0 1400x900x24" bash installer/wine/run.sh "$@"
fi

# Python under Wine starts only with pipes or a console for its streams.
python_with() {
    local libraries=$work/$1-libraries; shift
    WINEPATH="$(windows_path "$work/python");$(windows_path "$work/python/Library/bin")" \
        PYTHONPATH="$(windows_path "$PWD");$(windows_path "$PWD/installer/wine");$(windows_path "$libraries")" \
        wine "$work/python/python.exe" "$@" < <(true) 2>&1 | cat
}

# On the kernels that the bundle will ship, which also spares a second compilation.
run_tests() (
    export $(python_with test -c "
from windplanner.energy.kernel_cache import baseline_variables
print(*map('='.join, baseline_variables().items()), end='')")
    python_with test -m windplanner prepare && python_with test -m pytest -p no:cacheprovider "$@"
)

try_bundle() {
    python_with bundle installer/bundle/build.py
    cp "$work/python/ucrtbase.dll" dist/windplanner  # Windows has its own, so the archive goes without.
    python_with bundle installer/check_bundle.py
    python3 installer/wine/search_in_window.py "$work/window.png"
}

case ${1:-all} in
    tests) run_tests "${@:2}" ;;
    bundle) try_bundle ;;
    all) status=0; run_tests || status=$?; try_bundle; exit $status ;;
    *) echo "Give 'tests', 'bundle', or nothing for both." >&2; exit 2 ;;
esac
