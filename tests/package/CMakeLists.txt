# A consumer, which takes pelpipe in the way that HOW names.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(HOW STREQUAL "find_package")
  find_package(pelpipe 1.0 CONFIG REQUIRED)
elseif(HOW STREQUAL "add_subdirectory")
  add_subdirectory(${FROM} pelpipe)
else()
  include(FetchContent)
  FetchContent_Declare(pelpipe GIT_REPOSITORY ${FROM} GIT_TAG ${COMMIT})
  FetchContent_MakeAvailable(pelpipe)
endif()

if(TARGET pelpipe_catalogue OR CMAKE_BUILD_TYPE OR NOT CMAKE_CXX_FLAGS STREQUAL "$ENV{CXXFLAGS}")
  message(FATAL_ERROR "pelpipe has added targets or settings to its consumer")
endif()

add_executable(consumer writer.cpp reader.cpp)
target_link_libraries(consumer PRIVATE pelpipe::pelpipe)
