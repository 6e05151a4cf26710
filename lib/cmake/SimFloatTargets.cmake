# What the project's own targets have in common.

# Adds the .cpp files of a directory of the caller's, so that a new file needs no other edit.
function(simfloat_add_sources target directory)
  file(GLOB sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/${directory}/*.cpp")
  target_sources(${target} PRIVATE ${sources})
  # Each directory compiles as one unit, so that its many small files parse the headers once.
  string(MAKE_C_IDENTIFIER "${directory}" group)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

function(simfloat_strict_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>  # g++ 12 raises it falsely inside std::string
    $<$<BOOL:${SIMFLOAT_STRICT}>:-Werror>)
endfunction()
