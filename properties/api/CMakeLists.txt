# Stores for the ready models, in a harness that is linked as a user's is.
file(GLOB store_sources CONFIGURE_DEPENDS stores/*.c)
cutpoint_add_harness(cutpoint-stores SOURCES ${store_sources} stores/hooks.cpp SPECS stores/specs
                     TESTS stores/own_tests.cpp)
set_source_files_properties(${store_sources} PROPERTIES COMPILE_OPTIONS
                            "-std=c99;-Wall;-Wextra;-Wpedantic;-Werror")
set_source_files_properties(stores/hooks.cpp stores/own_tests.cpp PROPERTIES COMPILE_OPTIONS -O0)
target_include_directories(cutpoint-stores-test PRIVATE ..)
target_compile_definitions(cutpoint-stores-test PRIVATE CUTPOINT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           CUTPOINT_BINARY_DIR="${PROJECT_BINARY_DIR}")

# ci/test-package builds and runs the projects of `cutpoint init`. This gives ci/lint their flags.
set(templates ${PROJECT_SOURCE_DIR}/docs/examples/init)
file(GLOB template_sources CONFIGURE_DEPENDS ${templates}/*/*.c ${templates}/*/*.cpp)
add_library(cutpoint_templates OBJECT EXCLUDE_FROM_ALL ${template_sources})
target_include_directories(cutpoint_templates PRIVATE ${templates}/cpp)
