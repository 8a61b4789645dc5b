# Every ```cpp block of the manual must compile. The blocks of a page share a namespace.
file(GLOB_RECURSE pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
list(APPEND pages ${PROJECT_SOURCE_DIR}/README.md)

add_custom_command(OUTPUT samples.cpp
  COMMAND ${CMAKE_COMMAND} "-DPAGES=${pages}" -DOUTPUT=samples.cpp -P ${CMAKE_CURRENT_SOURCE_DIR}/extract.cmake
  DEPENDS ${pages} extract.cmake VERBATIM)
add_library(pelpipe_doc_samples OBJECT EXCLUDE_FROM_ALL samples.cpp)
target_compile_options(pelpipe_doc_samples PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
target_link_libraries(pelpipe_doc_samples PRIVATE pelpipe::pelpipe TIFF::TIFF)
set_target_properties(pelpipe_doc_samples PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
add_dependencies(pelpipe_check pelpipe_doc_samples)
