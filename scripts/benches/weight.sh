# shellcheck shell=bash disable=SC2154
# What a mount weighs, and how fast its drawn pictures are read. scripts/bench sources this.

bench_weight() {
    serve "$folder"
    echo "du -sb of $(basename "$folder"): $(($(du -sb mnt | cut -f 1) / 1048576)) MiB," \
        "from $(($(du -sb "$folder" | cut -f 1) / 1048576)) MiB of sources"
    stop_serving
}

# The peer serves what extract writes, whose pictures are compressed and so smaller than ours.
bench_whole_font() {
    local jobs=('grep -r advance .' 'cat preview/*') outputs=("$work/output" /dev/null) job run
    glyphfs extract "$font" whole >/dev/null
    mksquashfs whole whole-image -comp zstd -quiet -no-progress
    for job in "${!jobs[@]}"; do
        for ((run = 0; run < runs; run++)); do
            serve "$font"
            clock "whole$job" mnt "${jobs[job]} >${outputs[job]}"
            stop_serving
            squashfuse_ll whole-image mnt
            clock "whole-squash$job" mnt "${jobs[job]} >${outputs[job]}"
            fusermount3 -u mnt
        done
        row "cold ${jobs[job]}" "whole$job" squashfuse_ll "whole-squash$job"
    done
    rm -r whole whole-image
}

bench_weight
bench_whole_font
