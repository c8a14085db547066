#!/usr/bin/env bash
# Mounting, unmounting, signals and awkward paths.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

test_the_command_returns_when_ready_and_u_when_the_stats_are_written() {
    make-input font src 10
    glyphfs -o stats=stats,cache_size=8M src mnt
    pngcheck -q mnt/font.bcfnt/glyphs/0021.png
    glyphfs -u mnt/
    assert_equal "$(head -n 7 stats | cut -d : -f 1 | xargs)" \
        'requests pixel_decodes bytes_unpacked cache_hits cache_misses cache_evictions cache_peak_bytes'
    grep -qx 'pixel_decodes: 1' stats
}

test_the_automatic_mount_point_comes_and_goes() {
    make-input font src 10
    assert_equal "$(glyphfs src) $(glyphfs src)" "$PWD/src.mount $PWD/src.mount-2"
    test -f src.mount/font.bcfnt/font.txt
    glyphfs -u src.mount
    fusermount3 -u src.mount-2
    test ! -e src.mount
    eventually test ! -e src.mount-2
    assert_equal "$(cd src && XDG_RUNTIME_DIR=$scratch/mnt glyphfs .)" "$PWD/mnt/src.mount"
    glyphfs -u mnt/src.mount
}

test_sigint_and_sigterm_unmount_cleanly() {
    make-input font src 10
    local signal
    for signal in INT TERM; do
        serve src
        exec 3<mnt/font.bcfnt/glyphs
        kill "-$signal" "$server"
        wait "$server"
        exec 3<&-
        refuse is_mounted "$PWD/mnt"
    done
    server=
}

test_after_sigkill_the_remedy_is_named_and_works() {
    serve src
    ls mnt >/dev/null
    kill -KILL "$server"
    { wait "$server" || true; } 2>/dev/null
    expect 1 "stale.*glyphfs -u '$PWD/mnt'" glyphfs src mnt
    glyphfs -u mnt
    serve src
}

test_a_bad_mount_point_gets_a_remedy() {
    touch file src/file
    mkdir full && touch full/file
    expect 1 'no such folder; make it' glyphfs src nowhere
    expect 1 'not a folder' glyphfs src file
    expect 1 'not empty' glyphfs src full
    expect 1 'would hide SOURCE' glyphfs src src
    serve src
    expect 1 'busy.*glyphfs -u' glyphfs src mnt
    expect 1 'busy.*fusermount3 -uz' bash -c "cd mnt && glyphfs -u '$PWD/mnt'"
}

test_a_missing_device_gets_a_remedy() {
    need_root
    expect 1 '/dev/fuse is missing.*modprobe' unshare --mount sh -c 'mount -t tmpfs none /dev && exec glyphfs src mnt'
}

test_a_mount_point_inside_source_is_hidden_even_with_one_thread() {
    make-input font src 10
    mkdir src/inside
    glyphfs -s src src/inside
    assert_equal "$(timeout 60 find src/inside -mindepth 1 -maxdepth 2 ! -path '*/inside/font.bcfnt/*' ! -path '*/_specimens*' | sort | xargs)" \
        'src/inside/_fonts src/inside/_fonts/font.bcfnt src/inside/font.bcfnt'
    glyphfs -u src/inside
}

test_two_mounts_inside_one_source_do_not_see_each_other() {
    make-input font src 10
    mkdir src/a src/b
    glyphfs src src/a
    glyphfs -s src src/b
    stat src/a src/b >/dev/null
    assert_equal "$(ls src/a/_fonts) $(ls src/b/_fonts)" 'font.bcfnt font.bcfnt'
    test ! -e src/a/b -a ! -e src/b/a
    glyphfs list src >table 2>notes
    assert_equal "$(wc -l <table) $(grep -c 'is a glyphfs mount' notes)" '2 2'
    glyphfs -u src/a
    glyphfs -u src/b
}

test_closed_standard_streams_do_not_kill_the_mount() {
    make-input font src 10
    local closing
    for closing in '<&-' '>&-' '2>&-' '<&- >&- 2>&-'; do
        eval "glyphfs src mnt $closing"
        test -s mnt/font.bcfnt/font.txt
        glyphfs -u mnt
    done
    expect 1 'its path cannot be printed' bash -c 'glyphfs src >&-'
    test ! -e src.mount
}

test_the_usual_fuse_options_work() {
    make-input font src 500
    local option
    for option in max_read=65536 max_read=4096 kernel_cache max_readahead=16384 max_background=4 sync_read; do
        glyphfs -o "$option" src mnt
        cmp src/font.bcfnt mnt/font.bcfnt/.raw
        glyphfs -u mnt
    done
    serve -o uid=1234,gid=77,umask=027,dmask=077 src
    assert_equal "$(stat -c '%u %g %a' mnt/font.bcfnt/font.txt mnt/font.bcfnt | xargs)" '1234 77 640 1234 77 700'
}

test_a_folder_named_like_a_newer_command_still_mounts() {
    make-input font build 10
    glyphfs build mnt
    test -s mnt/font.bcfnt/font.txt
    glyphfs -u mnt
    expect 2 'SOURCE EDITS OUT' glyphfs build src mnt
}

# A table of mounts with an autofs line stands in for systemd, which needs a kernel with autofs.
# shellcheck disable=SC2016 # the inner shell expands it
test_an_automount_point_is_not_busy() {
    need_root
    make-input font src 10
    echo "systemd-1 $PWD/mnt autofs rw,direct 0 0" >mounts
    unshare --mount bash -ec '(mount --bind mounts /proc/$BASHPID/mounts && exec glyphfs src mnt)
        trap "umount mnt" EXIT
        test -s mnt/font.bcfnt/font.txt'
}

test_paths_may_hold_commas_spaces_and_any_bytes() {
    local odd=$'a, b\\c \xff'
    make-input font "$odd/$odd" 10
    mkdir "$odd.mnt"
    glyphfs -o 'stats=st\,ats' "$odd" "$odd.mnt"
    test -f "$odd.mnt/$odd/font.bcfnt/font.txt" -a -f "$odd.mnt/_fonts/$odd - font.bcfnt/font.txt"
    glyphfs -u "$odd.mnt"
    test -s st,ats
}

test_a_plain_file_as_source_is_shown_alone() {
    echo text >src/one
    echo secret >src/two
    serve src/one
    assert_equal "$(ls mnt) $(cat mnt/one)" 'one text'
    refuse cat mnt/two
}

test_open_hands_the_mount_to_the_desktop() {
    mkdir bin
    printf '#!/bin/sh\necho "$@" >%s/opened\n' "$PWD" >bin/xdg-open
    chmod +x bin/xdg-open
    PATH=$PWD/bin:$PATH serve --open src
    eventually grep -qx "$PWD/mnt" opened
}

run_tests
