# Shared by the run scripts. Source it from bash.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${PELPIPE_BUILD_DIR:-$root/build}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

command_packages=(g++ cmake ninja-build pkg-config libcli11-dev libtiff-dev libpng-dev libjpeg-dev
                  zlib1g-dev libqpdf-dev libjbig-dev jbigkit-bin jbigkit-testdata)
test_packages=("${command_packages[@]}" catch2 git libtiff-tools ghostscript netpbm imagemagick qpdf
               poppler-utils mupdf-tools jbig2dec djvulibre-bin locales libspandsp-dev)
bench_packages=("${command_packages[@]}" libbenchmark-dev libcharls-dev libjbig2dec0-dev
                libtiff-tools djvulibre-bin libjxl-tools netpbm imagemagick ghostscript time)

# Installs those of these Debian packages that are missing. Without apt it names them all, and
# CMake goes on to say which it cannot find.
need_packages() {
    local missing=() package as_root=()
    if ! command -v apt-get > /dev/null; then
        echo "No apt here. This needs your system's equivalents of: $*" >&2
        return
    fi
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2> /dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    if ! { "${apt[@]}" update && "${apt[@]}" install -y --no-install-recommends "${missing[@]}"; } >&2; then
        echo "Could not install these packages: ${missing[*]}" >&2
        exit 1
    fi
}

# Configures $build with any further CMake arguments.
configure() {
    local generator=()
    [[ -e $build/CMakeCache.txt ]] || ! command -v ninja > /dev/null || generator=(-G Ninja)
    cmake -S "$root" -B "$build" "${generator[@]}" --log-level=NOTICE "$@" >&2
}

build_targets() {
    cmake --build "$build" --parallel "$jobs" --target "$@" >&2
}

# Builds a program of bench/ and runs it. It reads PNM, and the command turns any picture into that.
#   run_races TARGET [--FLAG | PICTURE]...
run_races() (
    program=$1
    shift
    build_targets "$program"
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    arguments=()
    for argument; do
        if [[ $argument != --* && $argument != *.p[bgpna]m ]]; then
            [[ -v converting ]] || build_targets pelpipe_cli
            converting=$work/${#arguments[@]}.pnm
            "$build/bin/pelpipe" decode -q --exact -- "$argument" "$converting"
            argument=$converting
        fi
        arguments+=("$argument")
    done
    "$build/bin/$program" "${arguments[@]}"
)

short_hash() {
    git -C "$root" rev-parse --quiet --verify --short "$1^{commit}" && return
    echo "$1 is no commit of this repository." >&2
    return 1
}

# Prints the path of a commit's include folder, which it unpacks under $build the first time.
headers_of() {
    local tree=$build/commits/$1
    if [[ ! -d $tree ]]; then
        mkdir -p "$tree.part"
        git -C "$root" archive "$1" include | tar -x -C "$tree.part" || return
        mv "$tree.part" "$tree"
    fi
    realpath "$tree/include"
}

# Prints the two-level pages of some pictures as PBM, or with none, the eight CCITT pages.
#   two_level_pages PELPIPE [PICTURE...]
two_level_pages() {
    local command=$1 folder picture
    shift
    for picture; do "$command" decode --threshold --format pbm "$picture" -; done
    (($# == 0)) || return 0
    folder=$(sed -n 's/^PELPIPE_CCITT_PAGES:[A-Z]*=//p' "$build/CMakeCache.txt")
    if [[ ! -e $folder/ccitt1.jbg ]]; then
        echo "The CCITT pages are absent (Debian: jbigkit-testdata), so name some pictures." >&2
        exit 1
    fi
    for picture in "$folder"/ccitt[1-8].jbg; do jbgtopbm "$picture"; done
}
