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

add_library(pelpipe_harness OBJECT EXCLUDE_FROM_ALL main.cpp corpora.cpp race.cpp summary.cpp)
set_target_properties(pelpipe_harness PROPERTIES UNITY_BUILD ON)
target_link_libraries(pelpipe_harness PUBLIC pelpipe_support benchmark::benchmark)

add_executable(pelpipe_bench EXCLUDE_FROM_ALL ${sources})
target_link_libraries(pelpipe_bench PRIVATE pelpipe_harness pelpipe_catalogue)

# Peers that a benchmark file looks for with __has_include.
foreach(peer charls jbig2dec)
  find_library(${peer}_LIBRARY ${peer})
  if(${peer}_LIBRARY)
    target_link_libraries(pelpipe_bench PRIVATE ${${peer}_LIBRARY})
  else()
    message(NOTICE "lib${peer} is missing, so the benchmarks run without that peer")
  endif()
endforeach()

add_subdirectory(commits)
