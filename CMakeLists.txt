cmake_minimum_required(VERSION 3.18)
project(glyphfs VERSION 0.4.0 LANGUAGES C
        DESCRIPTION "browse the bitmap fonts of games as folders")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "The kind of build" FORCE)
endif()

option(GLYPHFS_WERROR "Treat warnings as errors" OFF)
option(GLYPHFS_TESTS "Build the tests, the demo and their tools" OFF)
set(GLYPHFS_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wformat=2 -Wstrict-prototypes
                    -Wmissing-prototypes -Wvla -Wno-missing-field-initializers
                    -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=)
if(GLYPHFS_WERROR)
  add_compile_options(-Werror)
endif()
if(GLYPHFS_SANITIZE)
  # -O1 and -g1 build faster, and reports still name their lines.
  add_compile_options(-O1 -g1 -fsanitize=${GLYPHFS_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${GLYPHFS_SANITIZE})
  # The tests start thousands of processes, and with less to relocate each starts a third sooner.
  add_link_options(-no-pie "$<$<C_COMPILER_ID:GNU>:-static-libasan;-static-libubsan>")
  # No sanitizer here sees a variable that was never set, so it gets a value that tests will notice.
  include(CheckCCompilerFlag)
  check_c_compiler_flag(-ftrivial-auto-var-init=pattern CAN_FILL_VARIABLES)
  add_compile_options($<$<BOOL:${CAN_FILL_VARIABLES}>:-ftrivial-auto-var-init=pattern>)
else()
  add_compile_options(-fstack-protector-strong
                      "$<$<NOT:$<CONFIG:Debug,None>>:-U_FORTIFY_SOURCE;-D_FORTIFY_SOURCE=2>")
  add_link_options(LINKER:-z,relro,-z,now)
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FUSE REQUIRED IMPORTED_TARGET fuse3>=3.10)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET libpng libdeflate zlib libzstd nettle gmp
                  expat yaml-0.1 uchardet freetype2 fontconfig)
find_library(UNISTRING unistring REQUIRED)

# Everything but the command line and FUSE, so that the tests walk the same tree as a mount.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.c)
list(FILTER core_sources EXCLUDE REGEX "/src/(cli|fuse)/([^/]*/)?[^/]*$")
add_library(glyphfs_core STATIC ${core_sources})
target_include_directories(glyphfs_core PUBLIC src)
target_link_libraries(glyphfs_core PUBLIC PkgConfig::LIBRARIES ${UNISTRING} Threads::Threads m)

file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS src/cli/*.c src/fuse/*.c)
add_executable(glyphfs ${program_sources})
target_link_libraries(glyphfs PRIVATE glyphfs_core PkgConfig::FUSE)
target_compile_definitions(glyphfs PRIVATE GLYPHFS_VERSION="${PROJECT_VERSION}"
    FUSE_USE_VERSION=$<IF:$<VERSION_LESS:${FUSE_VERSION},3.12>,35,312>)

include(scripts/install/install.cmake)

if(GLYPHFS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
