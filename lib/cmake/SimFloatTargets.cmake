# What the project's own targets have in common.

# Adds the .cpp files of some directories of the caller's, so that a new file needs no other edit.
# They compile as one unit, which parses the headers once and so keeps the first build short.
function(simfloat_add_unit target unit)
  list(TRANSFORM ARGN REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/\\0/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  target_sources(${target} PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

function(simfloat_strict_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>  # g++ 12 raises it falsely inside std::string
    $<$<BOOL:${SIMFLOAT_STRICT}>:-Werror>)
  # g++ spends a tenth of its time collecting garbage, unless it may keep half a gigabyte.
  target_compile_options(${target} PRIVATE
    "$<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=524288>")
endfunction()

# The gallery is built into each front end, so that it needs no path to find it.
function(simfloat_embed_gallery target root)
  file(GLOB scripts CONFIGURE_DEPENDS ${root}/experiments/gallery/*.sf)
  set(entries "")
  foreach(script ${scripts})
    cmake_path(GET script STEM name)
    file(READ ${script} text)
    string(APPEND entries "{\"${name}\", R\"script(${text})script\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT generated/gallery_scripts.inc CONTENT "@entries@" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scripts})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
endfunction()
