# libFuzzer targets. They exist in a Clang build with PELPIPE_SANITIZE; tests/fuzz/run makes one.
file(GLOB sources CONFIGURE_DEPENDS *_fuzzer.cpp)
add_custom_target(pelpipe_fuzzers)
if(NOT (PELPIPE_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL "Clang"))
  # Not built; this tells clang-tidy how to read them.
  add_library(pelpipe_fuzzer_sources OBJECT EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(pelpipe_fuzzer_sources PRIVATE pelpipe_catalogue pelpipe_support)
  return()
endif()

# The sanitizers' runtime takes these counters in every program that is no fuzzer.
target_compile_options(pelpipe_catalogue PRIVATE -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp)

foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_compile_options(${name} PRIVATE -fsanitize=fuzzer -fno-sanitize-coverage=trace-cmp)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(${name} PRIVATE pelpipe_catalogue pelpipe_support)
  add_dependencies(pelpipe_fuzzers ${name})
endforeach()
