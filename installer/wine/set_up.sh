# Sourced by run.sh: puts Windows' Python and the libraries in $work, once, and sets Wine's variables.

windows_path() { echo "Z:${1//\//\\}"; }

once() {
    [ -e "$work/done-$1" ] || { echo "Setting up: $1" >&2; "set_up_$1"; touch "$work/done-$1"; }
}

# Installs the project's libraries and those of one extra into a folder, with any more arguments of pip.
install_wheels() {
    local folder=$1 extra=$2; shift 2
    python3 -c 'import sys, tomllib
project = tomllib.load(open("pyproject.toml", "rb"))["project"]
print(*project["dependencies"], *project["optional-dependencies"][sys.argv[1]], sep="\n")' "$extra" > "$folder.txt"
    rm -rf "$folder"
    python3 -m pip install --quiet --disable-pip-version-check --no-compile --no-warn-conflicts --only-binary=:all: \
        --platform win_amd64 --python-version 3.12 --target "$folder" --requirement "$folder.txt" "$@"
}

set_up_debian() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
    "${apt[@]}" update
    "${apt[@]}" install --yes --no-install-recommends wine wine64 xvfb xauth xdotool imagemagick \
        binutils-mingw-w64-x86-64
}

set_up_python() {
    micromamba create --quiet --yes --prefix "$work/python" --platform win-64 --channel conda-forge python=3.12
    micromamba create --quiet --yes --prefix "$work/icu" --platform win-64 --channel conda-forge icu=78
    rm "$work/python/DLLs/_wmi.pyd"  # Its query calls a function that Wine 8 lacks.
}

# Apart, since the bundle would take in the tests' libraries. pip here skips what only Windows needs, so that is named.
set_up_libraries() {
    install_wheels "$work/bundle-libraries" bundle colorama pefile pywin32-ctypes
    # PyWake needs it, and it has no wheel.
    python3 -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$work/wheels" odfpy
    install_wheels "$work/test-libraries" test colorama --find-links "$work/wheels"
}

# Makes one of Windows' libraries, from lines of "name = what answers for it" and any object files.
stand_in() {
    local name=$1; shift
    { printf 'LIBRARY %s.dll\nEXPORTS\n' "$name"; cat; } > "$name.def"
    rm -f "$system/$name.dll"
    x86_64-w64-mingw32-ld --shared -e 0 -o "$system/$name.dll" "$@" "$name.def"
}

set_up_wine() (
    wineboot --init
    wine winecfg -v win10
    local system=$WINEPREFIX/drive_c/windows/system32
    cd "$work"
    # Qt needs Windows 10's ICU.
    cp icu/Library/bin/icu{uc,dt}78.dll "$system"
    x86_64-w64-mingw32-objdump -p bundle-libraries/PySide6/Qt6Core.dll | grep -oiE '\bucnv_\w+' | sort -u |
        sed 's/.*/& = icuuc78.&_78/' | stand_in icuuc
    # A window asks for a colour profile, which Wine 8 cannot give. This says "none".
    printf '.text\n.globl fail\nfail: xor %%eax,%%eax\n ret\n' | x86_64-w64-mingw32-as -o fail.o
    printf '%s = fail\n' GetColorProfileFromHandle CloseColorProfile WcsCreateIccProfile OpenColorProfileW |
        stand_in mscms fail.o
    # Libraries written in Rust take random numbers from a function that Wine 8 has only by its older name.
    echo 'ProcessPrng = advapi32.SystemFunction036' | stand_in bcryptprimitives
)

export WINEPREFIX=$work/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
# NumPy needs crealf, which Wine's own ucrtbase.dll lacks and the one beside python.exe has.
export WINEDLLOVERRIDES="mscoree,mshtml=;winedbg.exe=d;ucrtbase=n,b;mscms=n"

mkdir -p "$work"
cmp -s pyproject.toml "$work/pyproject.toml" || { rm -f "$work/done-libraries"; cp pyproject.toml "$work"; }
for part in debian python libraries wine; do once $part; done
