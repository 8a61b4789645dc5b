# Each program prints tables of the docs, as Markdown.
add_custom_target(pelpipe_tables)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(table_${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(table_${name} PRIVATE pelpipe_support pelpipe_catalogue)
  add_dependencies(pelpipe_tables table_${name})
endforeach()
