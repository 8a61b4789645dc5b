add_subdirectory(cli)

# Each single-file example runs as a test, with no arguments.
add_custom_target(pelpipe_examples)
file(GLOB examples CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS examples)
  cmake_path(GET source STEM name)
  add_executable(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE pelpipe::pelpipe)
  add_dependencies(pelpipe_examples example_${name})
  add_test(NAME example/${name} COMMAND example_${name})
endforeach()
