# cutpoint_add_harness(<name> [SOURCES <file>...] [LIBRARIES <target>...] [SPECS <path>...])
#
# From the subjects that SOURCES register, builds
#   <name>       a cutpoint program
#   <name>-test  a GoogleTest program, with a CTest case for each spec and reproducer under SPECS
function(cutpoint_add_harness name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES;SPECS")
endfunction()
