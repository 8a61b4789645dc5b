# Compiles every preset once, a family to a file, for the command, the tests and the benchmarks.

set(all_families ccitt mounts johnsen gharavi survey jbig2 archive scan lossless mixed_raster)
set(PELPIPE_FAMILIES "" CACHE STRING "The headers in presets/ whose pipelines are built; empty for all")
# Version 1.0 left the list of all its families in the cache.
if(NOT PELPIPE_FAMILIES OR PELPIPE_FAMILIES STREQUAL "ccitt;mounts;johnsen;gharavi;survey;jbig2;archive;scan")
  set(PELPIPE_FAMILIES ${all_families})
endif()

set(sources)
set(declarations)
set(calls)
foreach(family IN LISTS PELPIPE_FAMILIES)
  configure_file(family.cpp.in ${family}.cpp @ONLY)
  list(APPEND sources ${CMAKE_CURRENT_BINARY_DIR}/${family}.cpp)
  string(APPEND declarations "std::vector<any_pipeline> ${family}_pipelines();\n")
  string(APPEND calls "${family}_pipelines(), ")
endforeach()
configure_file(catalogue.cpp.in catalogue.cpp @ONLY)

add_library(pelpipe_catalogue STATIC ${CMAKE_CURRENT_BINARY_DIR}/catalogue.cpp ${sources})
target_include_directories(pelpipe_catalogue PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pelpipe_catalogue PUBLIC pelpipe::pelpipe)
list(REMOVE_ITEM all_families ${PELPIPE_FAMILIES})
set_target_properties(pelpipe_catalogue PROPERTIES FAMILIES_LEFT_OUT "${all_families}")
