pkg_check_modules(TEST_LIBRARIES REQUIRED IMPORTED_TARGET freetype2 lzo2)

file(GLOB writer_sources CONFIGURE_DEPENDS writers/*.c)
add_library(writers STATIC ${writer_sources})
target_include_directories(writers PUBLIC .)
target_link_libraries(writers PUBLIC glyphfs_core PkgConfig::TEST_LIBRARIES)

add_executable(make-demo demo/demo.c)
add_executable(make-input tools/make_input.c fuzz/seeds.c)
foreach(tool make-demo make-input)
  target_link_libraries(${tool} PRIVATE writers)
endforeach()

if(GLYPHFS_SANITIZE MATCHES "fuzzer")
  add_executable(fuzz-tree fuzz/fuzz_tree.c support/audit.c)
  target_include_directories(fuzz-tree PRIVATE .)
  target_link_libraries(fuzz-tree PRIVATE glyphfs_core)
  target_link_options(fuzz-tree PRIVATE -fsanitize=fuzzer)
endif()
