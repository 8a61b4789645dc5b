# What the command, the examples, the tests and the benchmarks share. None of it reaches a consumer.

option(PELPIPE_SANITIZE "Build the extras with ASan and UBSan" OFF)
option(PELPIPE_WERROR "Treat warnings in the extras as errors" OFF)

set(CMAKE_CXX_STANDARD 20 CACHE STRING "The C++ standard for the extras")
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow
                      $<$<BOOL:${PELPIPE_WERROR}>:-Werror>)
  # With no build type, build as a consumer would: plain -O2, and no -march.
  if(PELPIPE_SANITIZE)
    add_compile_options(-O1 -gline-tables-only -fsanitize=address,undefined
                        -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined)
  elseif(NOT CMAKE_BUILD_TYPE)
    add_compile_options(-O2)
  endif()
endif()

enable_testing()
add_subdirectory(.cmake/catalogue catalogue)
add_subdirectory(examples)

find_package(TIFF 4.5 QUIET)
find_package(PNG QUIET)
find_library(JBIG_LIBRARY jbig)
if(TIFF_FOUND AND PNG_FOUND AND JBIG_LIBRARY)
  add_subdirectory(tests)
  add_subdirectory(bench)
else()
  message(NOTICE "The tests and benchmarks are left out, since they need libtiff 4.5, libpng and "
                 "libjbig (Debian: libtiff-dev, libpng-dev, libjbig-dev)")
endif()
