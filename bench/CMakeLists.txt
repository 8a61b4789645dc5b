add_subdirectory(tables)

find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(NOTICE "Google Benchmark is missing (Debian: libbenchmark-dev), so bench/ is left out")
  return()
endif()

set(PELPIPE_BENCH_FILES "" CACHE STRING
    "Build only the benchmark files whose name matches this regular expression")

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_bench.cpp)
list(FILTER sources INCLUDE REGEX "${PELPIPE_BENCH_FILES}")

add_executable(pelpipe_bench EXCLUDE_FROM_ALL main.cpp corpora.cpp race.cpp
               ${sources})
if(NOT PELPIPE_BENCH_FILES)
  set_source_files_properties(main.cpp corpora.cpp race.cpp PROPERTIES UNITY_GROUP harness)
  set_target_properties(pelpipe_bench PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endif()
target_link_libraries(pelpipe_bench PRIVATE pelpipe_support pelpipe_catalogue benchmark::benchmark)

# Peers that a benchmark file looks for with __has_include.
foreach(peer charls jbig2dec)
  find_library(${peer}_LIBRARY ${peer})
  if(${peer}_LIBRARY)
    target_link_libraries(pelpipe_bench PRIVATE ${${peer}_LIBRARY})
  else()
    message(NOTICE "lib${peer} is missing, so the benchmarks run without that peer")
  endif()
endforeach()
