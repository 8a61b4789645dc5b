# Each file compiles as it stands, and must not with -DMISUSE. Its "// expect:" lines say what the
# first lines of the compiler's complaint must hold.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pelpipe_misuse_twins OBJECT EXCLUDE_FROM_ALL ${sources})
set_target_properties(pelpipe_misuse_twins PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(pelpipe_misuse_twins PRIVATE -O0)
target_link_libraries(pelpipe_misuse_twins PRIVATE pelpipe::pelpipe)
add_dependencies(pelpipe_check pelpipe_misuse_twins)

foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_test(NAME misuse/${name}
           COMMAND ${CMAKE_COMMAND} -DCOMPILER=${CMAKE_CXX_COMPILER} -DSOURCE=${source}
                   -DINCLUDE=${PROJECT_SOURCE_DIR}/include -P ${CMAKE_CURRENT_SOURCE_DIR}/must_fail.cmake)
endforeach()
