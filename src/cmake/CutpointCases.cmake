# Read by CTest: adds a test for each GoogleTest case of ${program}.
execute_process(COMMAND "${program}" --gtest_list_tests OUTPUT_VARIABLE listing
                RESULT_VARIABLE status ERROR_QUIET)
if(NOT status EQUAL 0)
  # It is not built, or cannot find its specs. This test fails and says which.
  get_filename_component(name "${program}" NAME)
  add_test("${name}" "${program}")
  return()
endif()

string(REGEX REPLACE "  # [^\n]*" "" listing "${listing}") # the values of parameters
string(REGEX MATCHALL "[^\n]+" lines "${listing}")
foreach(line IN LISTS lines)
  if(line MATCHES "^  ([A-Za-z0-9_/]+)$")
    add_test("${suite}${CMAKE_MATCH_1}" "${program}" "--gtest_filter=${suite}${CMAKE_MATCH_1}")
  else()
    set(suite "${line}")
  endif()
endforeach()
