# Each file compiles as it stands, and must not with -DMISUSE. Its "// expect: PATTERN" lines say
# what the first five lines of the complaint must hold, under both GCC and Clang. A rare slip may
# take longer: "// expect in 16 lines: PATTERN".
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pelpipe_misuse_twins OBJECT EXCLUDE_FROM_ALL ${sources})
set_target_properties(pelpipe_misuse_twins PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(pelpipe_misuse_twins PRIVATE -O0)
target_link_libraries(pelpipe_misuse_twins PRIVATE pelpipe::pelpipe)
add_dependencies(pelpipe_check pelpipe_misuse_twins)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  find_program(PELPIPE_OTHER_COMPILER NAMES clang++-19 clang++)
else()
  find_program(PELPIPE_OTHER_COMPILER NAMES g++)
endif()
set(compilers ${CMAKE_CXX_COMPILER})
if(PELPIPE_OTHER_COMPILER)
  list(APPEND compilers ${PELPIPE_OTHER_COMPILER})
endif()

foreach(compiler IN LISTS compilers)
  cmake_path(GET compiler FILENAME compiler_name)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_test(NAME misuse/${name}/${compiler_name}
             COMMAND ${CMAKE_COMMAND} -DCOMPILER=${compiler} -DSOURCE=${source}
                     -DINCLUDE=${PROJECT_SOURCE_DIR}/include -P ${CMAKE_CURRENT_SOURCE_DIR}/must_fail.cmake)
  endforeach()
endforeach()
