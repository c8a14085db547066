# shellcheck shell=bash disable=SC2154
# Zips, ROMs and discs, and the packers. scripts/bench sources this, and sets its variables.

need_packages zip xorriso zstd
command -v mount-zip >/dev/null && zip_peer=mount-zip || zip_peer=fuse-zip
[[ $zip_peer == mount-zip ]] || need_packages fuse-zip

make_iso() {
    xorriso -as mkisofs -quiet -R -o "$1" "$2" 2>/dev/null
}

in_megabytes() {
    awk -v bytes="$1" 'BEGIN { printf "%.1f MB", bytes / 1e6 }'
}

bench_full_size_disc() {
    make-image rvz images 100
    glyphfs list --stats stats images/game.rvz >/dev/null
    echo "list of a 1.4 GB RVZ unpacks $(in_megabytes "$(sed -n 's/^bytes_unpacked: //p' stats)")"
}

bench_contained_font() {
    local run place
    mkdir images/loose
    cp "$font" images/loose/font
    make_iso images/font.iso images/loose
    zip -qj images/font.zip images/loose/font
    for ((run = 0; run < runs; run++)); do
        for place in loose font.iso font.zip; do
            serve "images/$place"
            clock "grep-$place" mnt "grep -r advance font/metrics >$work/output"
            stop_serving
        done
    done
    row 'cold grep -r, font in an ISO' grep-font.iso loose grep-loose
    row 'cold grep -r, font in a zip' grep-font.zip loose grep-loose
}

# The files before the font are text that deflates to about a half.
bench_zipped_disc() {
    mkdir images/disc
    head -c 750000000 /dev/urandom | base64 -w 0 | split -b 1000000 -a 3 - images/disc/data-
    cp "$font" images/disc/font
    make_iso images/game.iso images/disc
    rm -r images/disc
    zip -qjm1 images/disc.zip images/game.iso
    serve --cache_size 32M images/disc.zip
    clock zipped-disc . 'cat mnt/game.iso/font/glyphs/* >/dev/null'
    echo "every glyph at the end of a 1 GB ISO in a zip, cache_size=32M:" \
        "$(($(median zipped-disc) / 1000)) ms, inflated $(in_megabytes "$(counter bytes_unpacked)")," \
        "peak $(megabytes VmHWM)"
    stop_serving
    rm images/disc.zip
}

bench_many_members() {
    local kind count run
    for kind in nds zip; do
        for count in 2000 20000; do
            make-image "$kind" "images/$count" "$count"
        done
        for ((run = 0; run < runs; run++)); do
            for count in 2000 20000; do
                clock "list-$kind-$count" . "glyphfs list images/$count/game.$kind >/dev/null"
            done
        done
        row "list, 20,000 members: $kind" "list-$kind-20000" 'a tenth' "list-$kind-2000" 10
    done
    for ((run = 0; run < runs; run++)); do
        clock zip-peer . "$zip_peer -o ro images/20000/game.zip mnt && find mnt >/dev/null"
        fusermount3 -u mnt
    done
    row 'list, 20,000 members: zip' list-zip-20000 "$zip_peer find" zip-peer
}

bench_readers_in_turn() {
    make-input sparse images/whole 140
    mkdir images/turns
    dd if=/dev/urandom of=images/whole/MAIN.MIX bs=1M seek=1 count=1 conv=notrunc status=none
    zstd -q images/whole/MAIN.MIX -o images/turns/a.zs
    cp images/turns/{a,b}.zs
    serve images/turns
    cmp mnt/{a,b}.zs/LOCAL.MIX/00000001
    echo "cmp in two zstd archives of 140 MiB: unpacked $(in_megabytes "$(counter bytes_unpacked)")," \
        "peak $(megabytes VmHWM)"
    stop_serving
}

bench_full_size_disc
bench_contained_font
bench_many_members
bench_zipped_disc
bench_readers_in_turn
rm -r images
echo
echo "Packing the streams of $(basename "$folder") again"
repack-sizes "$folder" | tail -n 1
