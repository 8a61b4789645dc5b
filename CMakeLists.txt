cmake_minimum_required(VERSION 3.21)
project(pelpipe VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Picture coders composed at compile time, with a fast CCITT fax codec")

option(PELPIPE_BUILD_EXTRAS "Build the command, examples, tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(PELPIPE_INSTALL "Add install rules" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)

add_library(pelpipe INTERFACE)
add_library(pelpipe::pelpipe ALIAS pelpipe)
target_compile_features(pelpipe INTERFACE cxx_std_20)
target_include_directories(pelpipe INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

if(PELPIPE_BUILD_EXTRAS)
  include(.cmake/extras.cmake)
endif()
if(PELPIPE_INSTALL)
  include(.cmake/install.cmake)
endif()
