# shellcheck shell=bash disable=SC2154
# Reading a mount: time, growth and memory. scripts/bench sources this, and sets its variables.

# grep stops early when it writes to /dev/null, so it gets a file.
bench_reading() {
    local jobs=('ls -l glyphs metrics' 'grep -r advance metrics' 'cat glyphs/*')
    local outputs=("$work/output" "$work/output" /dev/null) job run command before reads=0
    serve "$font"
    mkdir plain
    cp -r mnt/glyphs mnt/metrics plain
    echo "$(basename "$font"): $(sed -n 's/^glyphs: //p' mnt/font.txt) glyphs; medians of $runs runs"
    stop_serving
    mksquashfs plain image -comp zstd -quiet -no-progress
    for job in "${!jobs[@]}"; do
        command="${jobs[job]} >${outputs[job]}"
        for ((run = 0; run < runs; run++)); do
            serve "$font"
            clock "cold$job" mnt "$command"
            before=$(counter file_reads)
            clock "warm$job" mnt "$command"
            reads=$((reads + $(counter file_reads) - before))
            stop_serving
            squashfuse_ll image mnt
            clock "squash$job" mnt "$command"
            fusermount3 -u mnt
            (cd plain && eval "$command")
            clock "tmpfs$job" plain "$command"
        done
        row "cold ${jobs[job]}" "cold$job" squashfuse_ll "squash$job"
    done
    for job in "${!jobs[@]}"; do
        row "warm ${jobs[job]}" "warm$job" tmpfs "tmpfs$job"
    done
    echo "reads that reached the server when warm: $reads"
}

bench_extract() {
    local run
    for ((run = 0; run < runs; run++)); do
        clock extract . "glyphfs extract --show glyphs $(printf %q "$font") extracted >/dev/null"
        clock copy . 'cp -r extracted copied'
        rm -r extracted copied
    done
    row 'extract --show glyphs' extract 'cp -r' copy
}

bench_first_glyph() {
    local run number source glyph
    for number in {1..100}; do
        make-input files "crowd/$number" 100
    done
    mkdir -p alone/50
    cp "$font" alone/50/font
    cp "$font" crowd/50/font
    glyph=$(find plain/glyphs -type f -printf '%f' -quit)
    for ((run = 0; run < 3 * runs; run++)); do
        for source in crowd alone; do
            clock "$source" . "glyphfs $source mnt && cat mnt/50/font/glyphs/$glyph >/dev/null"
            glyphfs -u mnt
        done
    done
    row 'first glyph among 10,000 files' crowd 'alone' alone
}

# Listing resumes readdir; the look-ups are on a fresh mount, and in a shuffled order.
bench_growth() {
    local kind path count run
    echo
    echo "Time per entry, at 60,000 against 6,000"
    for kind in font:font.bcfnt/glyphs archive:archive.big files:.; do
        path=mnt/${kind#*:}
        kind=${kind%:*}
        for count in 6000 60000; do
            make-input "$kind" "grown/$count" "$count"
        done
        for ((run = 0; run < (runs + 2) / 3; run++)); do
            for count in 6000 60000; do
                serve "grown/$count"
                clock "list-$kind-$count" "$path" "find . -maxdepth 1 -printf '%s %f\n' >$work/output"
                stop_serving
                cut -d ' ' -f 2 output | shuf >names
                serve "grown/$count"
                clock "find-$kind-$count" "$path" "xargs stat -c %s <$work/names >/dev/null"
                stop_serving
            done
        done
        row "list: $kind" "list-$kind-60000" 'a tenth' "list-$kind-6000" 10
        row "look up: $kind" "find-$kind-60000" 'a tenth' "find-$kind-6000" 10
        rm -r grown
    done
}

bench_memory() {
    echo
    serve --cache_size 32M "$folder"
    echo "idle mount: $(megabytes VmRSS)"
    local bytes
    bytes=$(find mnt -type f -exec cat {} + | wc -c)
    echo "peak after reading all $((bytes / 1000000)) MB of $(basename "$folder") with cache_size=32M: $(megabytes VmHWM)"
    stop_serving
}

bench_reading
bench_extract
bench_first_glyph
bench_growth
bench_memory
echo
echo "Unpacking $(basename "$font")"
codec-speed "$font"
