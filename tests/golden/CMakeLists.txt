# This is also a project of its own, which needs no library and so cross-compiles: see
# tests/portability.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  cmake_minimum_required(VERSION 3.21)
  project(pelpipe_golden CXX)
  add_subdirectory(../.. pelpipe)
  add_subdirectory(../../.cmake/catalogue catalogue)
endif()

add_executable(golden_streams golden_streams.cpp ../support/pictures.cpp)
target_include_directories(golden_streams PRIVATE ..)
target_link_libraries(golden_streams PRIVATE pelpipe_catalogue)
add_test(NAME golden_streams COMMAND golden_streams ${CMAKE_CURRENT_SOURCE_DIR}/streams
  $<$<BOOL:$<TARGET_PROPERTY:pelpipe_catalogue,FAMILIES_LEFT_OUT>>:--some> COMMAND_EXPAND_LISTS)
