#!/usr/bin/env bash
# Streams, zips and discs as the real tools make them, and what reading them costs.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse

# The counter NAME after a `list` of FILE.
count_of_list() {
    glyphfs list --stats stats "$2" >listed
    sed -n "s/^$1: //p" stats
}

pack_in_every_way() {
    local file=$1 name=src/$2
    zstd -q "$file" -o "$name.plain"
    pzstd -q -p 2 "$file" -o "$name.parallel"
    zstd -q --long=28 < <(cat "$file") >"$name.long28"
    zstd -q --long=31 < <(cat "$file") >"$name.long31"
    split -n 3 "$file" part-
    zstd -qc part-a? >"$name.frames"
    gzip -c "$file" >"$name.gzip"
    gzip -c part-a? >"$name.members"
    gzip -c "$file" | dd bs=10240 conv=sync iflag=fullblock status=none >"$name.padded"
}

# A MIX and a PAK have no signature, so their probes go by the size.
test_every_form_of_gzip_and_zstd_is_opened() {
    local plain packed
    make-input game game
    make-input font plain 300
    make-input sparse plain 1
    cp "$(find game/westwood -iname '*.pak' -print -quit)" plain/pak
    for plain in font.bcfnt MAIN.MIX pak; do
        pack_in_every_way "plain/$plain" "$plain"
    done
    serve src
    for packed in src/*; do
        packed=${packed#src/}
        cmp "mnt/$packed/.raw" "plain/${packed%.*}"
        test ! -e "mnt/$packed/error.txt"
    done
}

test_two_archives_that_exceed_the_cache_together_are_unpacked_once_each() {
    make-input sparse plain 140
    dd if=/dev/urandom of=plain/MAIN.MIX bs=1M seek=1 count=1 conv=notrunc status=none
    zstd -q plain/MAIN.MIX -o src/a.zs
    cp src/a.zs src/b.zs
    serve src
    cmp mnt/{a,b}.zs/LOCAL.MIX/00000001
    assert_at_most "$(counter bytes_unpacked)" $((281 << 20))
}

test_zips_of_info_zip_show_what_the_folder_shows() {
    local zip
    make-input game src/game
    (
        cd src/game
        zip -qr ../deflated.zip .
        zip -qr0 -fz ../zip64.zip .
        zip -qr - . | cat >../streamed.zip
    )
    glyphfs list src/game | sort >expected
    for zip in deflated zip64 streamed; do
        glyphfs list "src/$zip.zip" | sort | diff - expected
    done
    serve src
    diff -r mnt/{game,streamed.zip}/ea/kerned.ffn/glyphs
}

test_a_password_or_an_unread_method_is_named() {
    make-input font . 100
    zip -q -P secret src/locked.zip font.bcfnt
    zip -q -Z bzip2 src/bzip2.zip font.bcfnt
    serve src
    grep -q 'needs a password' mnt/locked.zip/font.bcfnt/error.txt
    grep -q 'method 12 (bzip2)' mnt/bzip2.zip/font.bcfnt/error.txt
}

test_a_font_at_the_end_of_a_zipped_iso_costs_one_pass_in_little_memory() {
    make-input font disc 300
    truncate -s 200M disc/a-film
    xorriso -as mkisofs -quiet -R -o game.iso disc 2>/dev/null
    zip -q1 src/game.zip game.iso
    serve --cache_size 8M src
    cat mnt/game.zip/game.iso/font.bcfnt/glyphs/* >/dev/null
    cmp mnt/game.zip/game.iso/font.bcfnt/.raw disc/font.bcfnt
    (($(counter bytes_unpacked) > 200 << 20))
    assert_at_most "$(counter bytes_unpacked)" $((210 << 20))
    assert_at_most "$(memory VmHWM)" $((48 << 10))
}

test_listing_a_full_size_rvz_unpacks_under_4_mb() {
    make-image rvz src 100
    assert_at_most "$(count_of_list bytes_unpacked src/game.rvz)" 4000000
    assert_equal "$(grep -c '\.fnt' listed)" 10
}

test_the_bytes_read_for_each_member_do_not_grow_with_their_number() {
    local kind few
    for kind in zip nds; do
        make-image "$kind" few 2000
        make-image "$kind" many 20000
        few=$(count_of_list source_bytes_read "few/game.$kind")
        assert_at_most "$(count_of_list source_bytes_read "many/game.$kind")" $((13 * few))
        assert_equal "$(grep -c '\.fnt' listed)" 2000
    done
}

# Once the font is parsed, its container must cost nothing more.
test_metrics_in_an_iso_or_a_zip_take_the_requests_of_a_loose_font() {
    local place before loose=
    make-input font src/loose 500
    xorriso -as mkisofs -quiet -R -o src/game.iso src/loose 2>/dev/null
    zip -qj src/game.zip src/loose/font.bcfnt
    serve src
    for place in loose game.iso game.zip; do
        before=$(counter requests)
        grep -r advance "mnt/$place/font.bcfnt/metrics" >found
        : "${loose:=$(($(counter requests) - before))}"
        assert_at_most $(($(counter requests) - before)) $((loose * 115 / 100))
    done
    assert_at_most "$(counter bytes_unpacked)" $(($(stat -c %s src/loose/font.bcfnt) + 100000))
}

run_tests
