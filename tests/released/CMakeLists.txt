# What each release promised, as programs that must go on compiling and passing. README.md says more.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  cmake_minimum_required(VERSION 3.21)
  project(pelpipe_released CXX)
  enable_testing()
  find_package(TIFF REQUIRED)
  add_subdirectory(${PELPIPE_SOURCE} pelpipe)
endif()

file(GLOB sources CONFIGURE_DEPENDS 1.0/*.cpp)
add_executable(released_1_0 ${sources})
target_compile_options(released_1_0 PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
target_link_libraries(released_1_0 PRIVATE pelpipe::pelpipe TIFF::TIFF)
add_test(NAME released/program COMMAND released_1_0)

add_test(NAME released/unchanged COMMAND sha256sum --check --quiet released/1.0.sha256
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/..)

if(TARGET pelpipe_cli AND "${PELPIPE_FAMILIES}" MATCHES "^$|ccitt.*jbig2.*archive.*scan")
  add_test(NAME released/flags COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/flags $<TARGET_FILE:pelpipe_cli>)
endif()
