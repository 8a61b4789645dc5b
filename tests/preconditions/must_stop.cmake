# Runs the case CASE of PROGRAM. Its sound twin must finish, and its faulty one stop at an assertion
# that has the case's message.
execute_process(COMMAND ${PROGRAM} ${CASE} sound RESULT_VARIABLE status ERROR_VARIABLE complaint)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "The sound twin failed (${status}):\n${complaint}")
endif()

execute_process(COMMAND ${PROGRAM} ${CASE} message OUTPUT_VARIABLE expected)
execute_process(COMMAND ${PROGRAM} ${CASE} faulty RESULT_VARIABLE status ERROR_VARIABLE complaint)
string(FIND "${complaint}" "${expected}" place)
if(status EQUAL 0 OR expected STREQUAL "" OR place EQUAL -1)
  message(FATAL_ERROR "The faulty twin did not stop with \"${expected}\" (${status}):\n${complaint}")
endif()
