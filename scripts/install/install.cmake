# What `cmake --install` and the Debian package hold.
include(GNUInstallDirs)

set(here "${CMAKE_CURRENT_LIST_DIR}")
set(manuals)
foreach(page glyphfs.1 glyphfs-translate.1)
  set(packed "${PROJECT_BINARY_DIR}/${page}.gz")
  add_custom_command(OUTPUT "${packed}" DEPENDS "${PROJECT_SOURCE_DIR}/man/${page}"
                     COMMAND gzip -9nc "${PROJECT_SOURCE_DIR}/man/${page}" > "${packed}")
  list(APPEND manuals "${packed}")
endforeach()
add_custom_target(manual DEPENDS ${manuals})
add_dependencies(glyphfs manual)

install(TARGETS glyphfs)
install(FILES ${manuals} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES "${here}/glyphfs.bash" RENAME glyphfs
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

# Each action goes where each file manager looks for its own. An entry in share/applications that
# claims folders would become the desktop's way to open them.
function(install_template template folder name)
  configure_file("${here}/actions/${template}" "${PROJECT_BINARY_DIR}/actions/${id}/${template}" @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/actions/${id}/${template}" RENAME "${name}"
          DESTINATION "${CMAKE_INSTALL_DATADIR}/${folder}" ${ARGN})
endfunction()
function(install_action id title icon command comment)
  install_template(dolphin.desktop kio/servicemenus ${id}.desktop)
  install_template(thunar.desktop Thunar/sendto ${id}.desktop)
  install_template(pcmanfm.desktop file-manager/actions ${id}.desktop)
  install_template(nemo.nemo_action nemo/actions ${id}.nemo_action)
  install_template(nautilus.sh glyphfs "${title}" PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
                   GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()
install_action(glyphfs "Browse game fonts" font-x-generic "glyphfs --desktop --"
               "Show the bitmap fonts of a game as folders of glyphs")
install_action(glyphfs-build "Build edited game" system-run "glyphfs build --desktop --"
               "Make a copy of a game that has the edited fonts")
install_action(glyphfs-unmount "Unmount game fonts" media-eject "glyphfs --desktop -u --"
               "Close the folders of a game's fonts")

# Version 0.1 installed such an entry. A package's upgrade removes it; this does so for the others.
install(CODE "
  set(folder \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_DATADIR}/applications\")
  if(EXISTS \"\${folder}/glyphfs.desktop\")
    file(REMOVE \"\${folder}/glyphfs.desktop\")
    execute_process(COMMAND update-desktop-database \"\${folder}\" ERROR_QUIET)
  endif()")

# Debian's zsh looks in vendor-completions below /usr, and in site-functions below /usr/local.
install(CODE "
  set(folder site-functions)
  if(CMAKE_INSTALL_PREFIX MATCHES \"/usr$\" AND EXISTS /etc/debian_version)
    set(folder vendor-completions)
  endif()
  file(INSTALL \"${here}/_glyphfs\"
       DESTINATION \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_DATADIR}/zsh/\${folder}\")")

# Debian's policy asks for a changelog. Its one entry is dated like the manual.
set(GLYPHFS_CONTACT "The glyphfs project <glyphfs@users.noreply.example.org>"
    CACHE STRING "The package's maintainer")
set(changelog "${PROJECT_BINARY_DIR}/changelog.gz")
add_custom_command(OUTPUT "${changelog}" DEPENDS "${PROJECT_SOURCE_DIR}/man/glyphfs.1" VERBATIM
                   COMMAND sh "${here}/write_changelog.sh" ${PROJECT_VERSION} "${GLYPHFS_CONTACT}"
                           "${PROJECT_SOURCE_DIR}/man/glyphfs.1" "${changelog}")
add_custom_target(changelog DEPENDS "${changelog}")
add_dependencies(glyphfs changelog)
install(FILES "${changelog}" DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "${GLYPHFS_CONTACT}")
set(CPACK_PACKAGE_DESCRIPTION
    "A FUSE filesystem that shows each bitmap font in a game's files,\nhowever deep in archives, as a folder with a PNG and metrics for each glyph.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS fuse3)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "xdg-utils, libnotify-bin, fonts-dejavu-core, fonts-liberation")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS fonts-noto-cjk)
include(CPack)
