# What `cmake --install` and the Debian package hold.
include(GNUInstallDirs)

set(here "${CMAKE_CURRENT_LIST_DIR}")
set(manual "${PROJECT_BINARY_DIR}/glyphfs.1.gz")
add_custom_command(OUTPUT "${manual}" DEPENDS "${PROJECT_SOURCE_DIR}/man/glyphfs.1"
                   COMMAND gzip -9nc "${PROJECT_SOURCE_DIR}/man/glyphfs.1" > "${manual}")
add_custom_target(manual DEPENDS "${manual}")
add_dependencies(glyphfs manual)

install(TARGETS glyphfs)
install(FILES "${manual}" DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES "${here}/glyphfs.bash" RENAME glyphfs
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES "${here}/glyphfs.desktop" DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

# Debian's zsh looks in vendor-completions below /usr, and in site-functions below /usr/local.
install(CODE "
  set(folder site-functions)
  if(CMAKE_INSTALL_PREFIX MATCHES \"/usr$\" AND EXISTS /etc/debian_version)
    set(folder vendor-completions)
  endif()
  file(INSTALL \"${here}/_glyphfs\"
       DESTINATION \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_DATADIR}/zsh/\${folder}\")")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The glyphfs project")
set(CPACK_PACKAGE_DESCRIPTION
    "A read-only FUSE filesystem that shows each bitmap font in a game's files,\nhowever deep in archives, as a folder with a PNG and metrics for each glyph.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS fuse3)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS xdg-utils)
include(CPack)
