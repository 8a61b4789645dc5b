# Each `precondition` in a *_cases.cpp file is one test; precondition.hpp says how to write one.
file(GLOB sources CONFIGURE_DEPENDS *_cases.cpp)
add_executable(preconditions EXCLUDE_FROM_ALL main.cpp ${sources})
set_target_properties(preconditions PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# These options come after the build type's, so the assertions are on in every build.
target_compile_options(preconditions PRIVATE -UNDEBUG $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
target_link_libraries(preconditions PRIVATE pelpipe::pelpipe)
add_dependencies(pelpipe_check preconditions)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
foreach(source IN LISTS sources)
  file(READ ${source} text)
  string(REGEX MATCHALL "const precondition [a-z0-9_]+" declarations "${text}")
  foreach(declaration IN LISTS declarations)
    string(REPLACE "const precondition " "" name ${declaration})
    add_test(NAME preconditions/${name}
             COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:preconditions> -DCASE=${name}
                     -P ${CMAKE_CURRENT_SOURCE_DIR}/must_stop.cmake)
  endforeach()
endforeach()
