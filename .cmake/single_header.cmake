# Joins the umbrella header and all that it includes into one file.
#   cmake -DOUTPUT=pelpipe.hpp -P .cmake/single_header.cmake
cmake_minimum_required(VERSION 3.21)
cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH root)

# Every header has its own includes at the top, outside any #if, so they can simply go first.
function(append_header name)
  get_property(seen GLOBAL PROPERTY seen)
  if(name IN_LIST seen)
    return()
  endif()
  set_property(GLOBAL APPEND PROPERTY seen ${name})
  file(READ ${root}/include/${name} text)
  string(REGEX MATCHALL "#include <pelpipe/[^>]+>" includes "${text}")
  foreach(line IN LISTS includes)
    string(REGEX REPLACE "#include <(.*)>" "\\1" included ${line})
    append_header(${included})
  endforeach()
  string(REGEX REPLACE "#(include <pelpipe/[^>]+>|pragma once)\n+" "" text "${text}")
  file(APPEND ${OUTPUT} "\n// ${name}\n\n${text}")
endfunction()

file(READ ${root}/LICENSE licence)
file(WRITE ${OUTPUT} "/* pelpipe in one generated header.\n\n${licence}*/\n\n#pragma once\n")
append_header(pelpipe/pelpipe.hpp)
