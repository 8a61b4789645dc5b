# The pictures and the peers that the tests, the benchmarks and the docs' tables share.

find_path(PELPIPE_CCITT_PAGES ccitt1.jbg PATHS /usr/share/jbigkit-testdata
          DOC "The folder with the eight CCITT test pages (Debian: jbigkit-testdata)")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX catch_main)
add_library(pelpipe_support STATIC EXCLUDE_FROM_ALL ${sources})
set_target_properties(pelpipe_support PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(pelpipe_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(pelpipe_support PUBLIC pelpipe::pelpipe TIFF::TIFF PNG::PNG ${JBIG_LIBRARY})
target_compile_definitions(pelpipe_support PRIVATE
  PELPIPE_CCITT_PAGES="${PELPIPE_CCITT_PAGES}" PELPIPE_TEST_DATA="${PROJECT_SOURCE_DIR}/tests/data")
