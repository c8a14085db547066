#!/usr/bin/env bash
# The installed program, away from the checkout.
# shellcheck source=tests/shell/harness.sh
source "$(dirname "$0")/harness.sh"
need_fuse
project=$(realpath "$(dirname "$0")/../..")

packed=$(mktemp -d)
trap 'rm -r "$packed"' EXIT

# The first test that needs the package makes it.
unpack_package() {
    command -v dpkg-deb >/dev/null || skip "there is no dpkg-deb"
    compgen -G "$packed/*.deb" >/dev/null || cpack --config "$build/CPackConfig.cmake" -B "$packed" >/dev/null
    ln -s "$packed" package
    dpkg-deb --extract package/*.deb root
    make-demo demo
}

assert_demo_mounts() {
    "$@" demo mnt
    grep -q 'LATIN CAPITAL LETTER A' mnt/westwood/REDALERT.MIX/LOCAL.MIX/8point.fnt/metrics/0041.txt
    pngcheck -q mnt/_fonts/*/specimen.png
    "$@" -u mnt
}

test_the_package_has_its_parts_and_mounts_the_demo() {
    unpack_package
    local name
    for name in fuse3 libfuse3-3 libpng16 libdeflate0 libzstd1 libnettle libgmp10 libunistring zlib1g; do
        dpkg-deb --field package/*.deb Depends | grep -E "(^| )$name" >/dev/null
    done
    gzip -t root/usr/share/man/man1/glyphfs{,-translate}.1.gz
    desktop-file-validate root/usr/share/Thunar/sendto/glyphfs*.desktop
    zsh -n root/usr/share/zsh/vendor-completions/_glyphfs
    test -f root/usr/share/doc/glyphfs/copyright
    assert_demo_mounts root/usr/bin/glyphfs
    assert_offers_actions_only root/usr
    lintian --allow-root --display-info --fail-on error package/*.deb | tee findings
    refuse grep hardening findings
}

assert_offers_actions_only() {
    local share=$PWD/$1/share action
    for action in kio/servicemenus Thunar/sendto file-manager/actions nemo/actions; do
        grep -qx 'Name=Browse game fonts' "$share/$action"/glyphfs.*
        grep -q '^Exec=glyphfs --desktop -- ' "$share/$action"/glyphfs.*
        grep -q '^Exec=glyphfs build --desktop -- ' "$share/$action"/glyphfs-build.*
        grep -q '^Exec=glyphfs --desktop -u -- ' "$share/$action"/glyphfs-unmount.*
    done
    test -x "$share/glyphfs/Browse game fonts" -a -x "$share/glyphfs/Unmount game fonts"
    assert_equal "$(HOME=$PWD XDG_DATA_DIRS=$share XDG_CONFIG_DIRS=$PWD xdg-mime query default inode/directory)" ''
}

test_cmake_install_takes_back_the_claim_on_folders() {
    mkdir -p prefix/share/applications
    printf '[Desktop Entry]\nType=Application\nName=Old\nExec=true\nMimeType=inode/directory;\n' \
        >prefix/share/applications/glyphfs.desktop
    update-desktop-database prefix/share/applications
    grep -q glyphfs prefix/share/applications/mimeinfo.cache
    cmake --install "$build" --prefix "$PWD/prefix" >/dev/null
    assert_offers_actions_only prefix
    xargs -d '\n' rm <"$build/install_manifest.txt"
    assert_equal "$(find prefix -type f ! -name mimeinfo.cache)" ''
}

test_the_scripts_wait_for_another_apt() {
    need_root
    mkdir bin
    cat >bin/apt-get <<END
#!/bin/sh
echo "\$2" >>$PWD/calls
[ "\$(grep -c "\$2" $PWD/calls)" -gt 1 ] || { echo 'E: Could not get lock /var/lib/dpkg/lock' >&2 && exit 100; }
END
    chmod +x bin/apt-get
    PATH=$PWD/bin:$PATH bash -ec "source '$project/scripts/common.sh'; need_packages no-such-package" 2>log
    assert_equal "$(xargs <calls)" 'update update install install'
}

test_cmake_install_gives_working_completion() {
    cmake --install "$build" --prefix "$PWD/prefix" >/dev/null
    # shellcheck source=/dev/null
    source prefix/share/bash-completion/completions/glyphfs
    COMP_WORDS=(glyphfs extract --show glyphs+me) COMP_CWORD=3
    _glyphfs
    assert_equal "${COMPREPLY[*]}" glyphs+metrics
    COMP_WORDS=(glyphfs list --j) COMP_CWORD=2
    _glyphfs
    assert_equal "${COMPREPLY[*]}" --json
    prefix/bin/glyphfs --version >/dev/null
}

# mount(8) looks for its helpers' programs in the system's folders, so one is lent in a namespace.
# shellcheck disable=SC2016 # the inner shell expands it
test_mount_and_fstab_work() {
    need_root
    unpack_package
    echo "$PWD/demo $PWD/mnt fuse.glyphfs defaults,noauto,nofail,x-systemd.automount,show=glyphs 0 0" >fstab
    unshare --mount bash -ec '
        mount --bind root/usr/bin /usr/local/bin
        trap "umount -q mnt || true" EXIT
        mount -t fuse.glyphfs -o cache_size=8M demo mnt
        test -d mnt/ea/MENU.FFN/preview
        umount mnt
        mount -t fuse.glyphfs -o drop_privileges,ro "$PWD/demo" mnt
        test -s mnt/ea/MENU.FFN/font.txt
        umount mnt
        mount --fstab fstab "$PWD/mnt"
        test -d mnt/ea/MENU.FFN/glyphs -a ! -e mnt/ea/MENU.FFN/preview'
}

# Desktops let every user open /dev/fuse. A container may not, so a namespace gets such a node.
# shellcheck disable=SC2016
test_a_user_who_is_not_root_can_mount() {
    need_root
    unpack_package
    mkdir devices home
    chown 65534 mnt home
    export -f assert_demo_mounts
    unshare --mount bash -ec '
        mount -t tmpfs none devices
        mknod -m 666 devices/fuse c 10 229
        mount --bind devices/fuse /dev/fuse
        trap "umount -l mnt home/demo.mount 2>/dev/null || true" EXIT
        setpriv --reuid=65534 --regid=65534 --clear-groups bash -ec "
            assert_demo_mounts root/usr/bin/glyphfs
            cd home
            ../root/usr/bin/glyphfs -u \$(../root/usr/bin/glyphfs ../demo)"'
    assert_equal "$(ls home)" ''
}

test_a_fresh_clone_builds_and_mounts_the_demo() {
    git -C "$project" rev-parse --git-dir >/dev/null 2>&1 || skip "this is not a git checkout"
    git clone --quiet "$project" clone
    cd clone
    # The README's first lines. Without optimisation it builds in half the time.
    sed -n '/^scripts.run  /,/^$/p' README.md | sed 's|^xdg-open \(.*\)|pngcheck -q \1/* demo.mount/_fonts/*/glyphs/0041.png|' |
        CMAKE_BUILD_TYPE=Debug bash -e >hints
    grep -qx '  build/glyphfs -u demo.mount' hints
    grep -qx 'name: LATIN CAPITAL LETTER A' hints
    test ! -e demo.mount
    # Its lines for a translator, of which only the first has to find characters.
    sed -n '/^cd build$/,/^```$/p' README.md | sed '$d; 2s/^/refuse /' >translate
    # shellcheck source=/dev/null
    (source translate) >/dev/null 2>&1
    test -d build/out/nintendo/wiiu
}

run_tests
