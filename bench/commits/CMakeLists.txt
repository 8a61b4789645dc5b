# pelpipe_against races this tree against another commit. bench/against sets these three.
set(PELPIPE_RACED g4 CACHE STRING "A regular expression for the whole names of the pipelines to race")
set(PELPIPE_OTHER_COMMIT none CACHE STRING "The name of the commit to race against")
set(PELPIPE_OTHER_INCLUDE "" CACHE PATH "The include folder of that commit")

add_executable(pelpipe_against EXCLUDE_FROM_ALL races.cpp)
target_compile_definitions(pelpipe_against PRIVATE OTHER_COMMIT="${PELPIPE_OTHER_COMMIT}")
target_link_libraries(pelpipe_against PRIVATE pelpipe_harness)

# Compiles side.cpp for each chosen pipeline that the headers in `include` have. With an object
# to itself, a pipeline is optimized alike whichever others are chosen, and is compiled only once.
function(add_side side label include)
  file(GLOB headers ${include}/pelpipe/presets/*.hpp)
  foreach(header IN LISTS headers)
    cmake_path(GET header STEM family)
    file(READ ${header} text)
    string(REGEX MATCHALL "preset<\"[^\"]+" names "${text}")
    list(TRANSFORM names REPLACE "preset<\"" "")
    list(FILTER names INCLUDE REGEX "^(${PELPIPE_RACED})$")
    foreach(name IN LISTS names)
      set(object side_${label}_${name})
      add_library(${object} OBJECT EXCLUDE_FROM_ALL side.cpp)
      target_include_directories(${object} PRIVATE ${include})
      target_compile_definitions(${object} PRIVATE
        pelpipe=pelpipe_${side} SIDE=${side} PIPELINE="${name}" FAMILY_${family}
        FAMILY_HEADER="pelpipe/presets/${family}.hpp" FAMILY_PRESETS=${family}_presets)
      target_link_libraries(pelpipe_against PRIVATE ${object})
      set(found_on_${side} TRUE PARENT_SCOPE)
    endforeach()
  endforeach()
endfunction()

add_side(this_tree now ${PROJECT_SOURCE_DIR}/include)
if(NOT found_on_this_tree)
  message(FATAL_ERROR "No pipeline's name matches ${PELPIPE_RACED}. `pelpipe list` names them.")
endif()
if(PELPIPE_OTHER_INCLUDE)
  add_side(other_commit ${PELPIPE_OTHER_COMMIT} ${PELPIPE_OTHER_INCLUDE})
endif()
