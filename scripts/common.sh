# shellcheck shell=bash
# What the scripts share. They source it, and then run from the top of the project.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

die() {
    echo "${0##*/}: $*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        die "cannot run '$*': it needs root, and there is no sudo"
    fi
}

# Waits while another apt has a lock. Its own option for that does not cover the package lists.
run_apt() {
    local complaint has_said=false
    until complaint=$(as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get -qq "$@" 2>&1 >/dev/null); do
        if [[ $complaint != *'Could not get lock'* ]]; then
            echo "$complaint" >&2
            return 1
        fi
        $has_said || echo "Waiting for another apt to finish" >&2
        has_said=true
        sleep 1
    done
}

# Installs those of the Debian packages that are missing. Elsewhere it only notes them.
need_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        unchecked_packages+=" $*"
        return
    fi
    local installed package missing=()
    installed=$(dpkg-query -W -f '${db:Status-Status}:${Package}\n' "$@" 2>/dev/null || true)
    for package; do
        [[ $'\n'$installed$'\n' == *$'\n'"installed:$package"$'\n'* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    run_apt update || echo "The package lists could not be updated; trying anyway." >&2
    run_apt install --no-install-recommends "${missing[@]}" || die "cannot install ${missing[*]}"
}

need_program_packages() {
    need_packages gcc libc6-dev make cmake ninja-build pkg-config fuse3 libfuse3-dev libpng-dev libdeflate-dev \
        zlib1g-dev libzstd-dev nettle-dev libgmp-dev libunistring-dev libexpat1-dev libyaml-dev \
        libuchardet-dev libfreetype-dev libfontconfig-dev
}

# For everything below tests/, the demo included.
need_tool_packages() {
    need_program_packages
    need_packages check liblzo2-dev fonts-dejavu-core xfonts-base
}

# configure FOLDER [CMAKE_OPTION]...: does nothing if FOLDER already has these options.
configure() {
    local folder=$root/$1 option log is_current=true
    shift
    [[ -f $folder/Makefile || -f $folder/build.ninja ]] || is_current=false
    for option; do
        option=${option#-D}
        grep -qs "^${option%%=*}:[A-Z]*=\(.*/\)\?${option#*=}\$" "$folder/CMakeCache.txt" || is_current=false
    done
    $is_current && return
    # Only a folder that is new takes the generator from this variable.
    ! command -v ninja >/dev/null || export CMAKE_GENERATOR=${CMAKE_GENERATOR-Ninja}
    log=$(cmake -S "$root" -B "$folder" "$@" 2>&1) && return
    echo "$log" >&2
    die "cannot configure the build${unchecked_packages:+; install what Debian calls:$unchecked_packages}"
}

# Older sanitizers cannot cope with the address randomisation of newer kernels.
run_sanitized() {
    local -x LSAN_OPTIONS=suppressions=$root/tests/leaks.supp:print_suppressions=0
    if setarch -R true 2>/dev/null; then
        setarch -R "$@"
    else
        "$@"
    fi
}

# compile FOLDER [TARGET]...
compile() {
    local folder=$root/$1 log
    shift
    log=$(cmake --build "$folder" --parallel "$(nproc)" --target "${@:-all}" 2>&1) && return
    grep -v '^\[' <<<"$log" >&2
    die "cannot build $folder"
}
