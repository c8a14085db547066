# shellcheck shell=bash
# Runs each function named test_* in a fresh folder, with `src` and `mnt` in it, and stops it at the
# first command that fails. A test file sources this, and ends with run_tests.

set -uo pipefail
export LC_ALL=C.UTF-8
umask 022
build=$(realpath "${GLYPHFS_BUILD:?set it to the build folder}")
PATH=$build:$build/tests:$PATH
readonly skipped=77

fail() {
    echo "$*" >&2
    return 1
}

# In CI, a test that cannot run is a failure.
skip() {
    echo "SKIPPED: $*" >&2
    [[ -z ${CI-} ]] || exit 1
    exit "$skipped"
}

need_fuse() {
    local probe works=true
    probe=$(mktemp -d)
    mkdir "$probe/src" "$probe/mnt"
    if [[ ! -r /dev/fuse || ! -w /dev/fuse ]]; then
        works=false
    elif glyphfs "$probe/src" "$probe/mnt" 2>"$probe/log"; then
        glyphfs -u "$probe/mnt"
    elif grep -q 'mounting needs' "$probe/log"; then
        works=false
    fi
    rm -r "$probe"
    $works || skip "FUSE is not available, so the mount tests did not run"
}

need_root() {
    ((EUID == 0)) || { echo "SKIPPED: it needs root" >&2 && exit "$skipped"; }
}

as_nobody() {
    setpriv --reuid=65534 --regid=65534 --clear-groups "$@"
}

assert_equal() {
    [[ $1 == "$2" ]] || fail "got '$1', expected '$2'"
}

assert_at_most() {
    (($1 <= $2)) || fail "got $1, expected at most $2"
}

# expect STATUS PATTERN COMMAND...: it ends so, with one line on standard error that matches.
expect() {
    local wanted=$1 pattern=$2 status=0
    shift 2
    "$@" >"$scratch/stdout" 2>"$scratch/stderr" || status=$?
    if ((status != wanted)) || [[ $(wc -l <"$scratch/stderr") != 1 ]] || ! grep -qE -- "$pattern" "$scratch/stderr"; then
        fail "'$*' ended with $status, not $wanted, or did not say '$pattern':"$'\n'"$(cat "$scratch/stderr")"
    fi
}

# Names, contents and kinds of all below a folder.
state_of() {
    find "$1" -printf '%p %y %l\n' | sort
    find "$1" -type f -exec sha256sum {} + | sort
}

# The command must end with status 1, as a crash or wrong usage does not. A bare `!` would not stop
# the test. What it says is left in $scratch/stderr.
refuse() {
    local status=0
    "$@" >/dev/null 2>"$scratch/stderr" || status=$?
    ((status == 1)) || fail "'$*' ended with $status, not 1"
}

# Waits for something that must happen; the bound is only against a hang.
eventually() {
    for _ in {1..3000}; do
        "$@" >/dev/null 2>&1 && return
        sleep 0.02
    done
    fail "'$*' never came true"
}

is_mounted() {
    findmnt --noheadings --nocanonicalize --mountpoint "$1" >/dev/null
}

# serve [OPTION]... SOURCE: mounts on mnt, with the server as our child, so its status is known.
serve() {
    glyphfs -f --stats "$scratch/stats" "$@" "$scratch/mnt" 2>"$scratch/log" &
    server=$!
    eventually is_mounted "$scratch/mnt"
}

stop_serving() {
    local child=$server
    server=
    glyphfs -u "$scratch/mnt"
    wait "$child"
}

counter() {
    rm -f "$scratch/stats"
    kill -USR1 "$server"
    eventually test -e "$scratch/stats"
    sed -n "s/^$1: //p" "$scratch/stats"
}

# In KiB: VmRSS now, or VmHWM at its peak.
memory() {
    awk -v key="$1:" '$1 == key { print $2 }' "/proc/$server/status"
}

clean_up() {
    local target
    while read -r target; do
        target=$(printf '%b' "$target")
        [[ $target == "$scratch"/* ]] && { fusermount3 -uz "$target" || umount -l "$target"; } 2>/dev/null
    done < <(findmnt --raw --noheadings --output TARGET | tac)
    chmod -R u+rwX "$scratch"
    rm -rf --one-file-system "$scratch"
}

run_one() {
    set -eE
    trap 'echo "  at line $LINENO: $BASH_COMMAND" >&2' ERR
    export ASAN_OPTIONS=log_path=$scratch/sanitizer UBSAN_OPTIONS=log_path=$scratch/sanitizer \
        TSAN_OPTIONS=log_path=$scratch/sanitizer
    server=
    cd "$scratch"
    chmod 755 .
    mkdir src mnt
    "$1"
    cd /
    [[ -z $server ]] || stop_serving
}

run_tests() {
    local name status failures=0 count=0
    local names
    names=$(compgen -A function test_ | grep -F -- "${GLYPHFS_ONLY-}") || fail "no test matches" || exit 1
    for name in $names; do
        scratch=$(realpath "$(mktemp -d)")
        (run_one "$name")
        status=$?
        if compgen -G "$scratch/sanitizer.*" >/dev/null; then
            cat "$scratch"/sanitizer.*
            status=1
        fi
        case $status in
        0) echo "ok      $name" && count=$((count + 1)) ;;
        "$skipped") echo "skipped $name" ;;
        *) echo "FAILED  $name" && cat "$scratch"/{log,mnt/*/error.txt} 2>/dev/null; failures=$((failures + 1)) ;;
        esac
        clean_up
    done
    ((failures == 0)) || exit 1
    ((count > 0)) || exit "$skipped"
}
