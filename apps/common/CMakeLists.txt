# What every front end can use: results as JSON, as pages and as plots.
find_package(nlohmann_json 3 REQUIRED)

add_library(simfloat_common STATIC)
simfloat_add_unit(simfloat_common common . plots results)
target_include_directories(simfloat_common PUBLIC ..)
target_link_libraries(simfloat_common PUBLIC simfloat::simfloat nlohmann_json::nlohmann_json)
set_target_properties(simfloat_common PROPERTIES POSITION_INDEPENDENT_CODE ON)
simfloat_strict_warnings(simfloat_common)
# The library does the computing. Full optimization of the rest would slow only the build.
target_compile_options(simfloat_common PUBLIC $<$<CONFIG:Release>:-Og>)

# The gallery is built into each front end, so that it needs no path to find it.
file(GLOB scripts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/experiments/gallery/*.sf)
set(entries "")
foreach(script ${scripts})
  cmake_path(GET script STEM name)
  file(READ ${script} text)
  string(APPEND entries "{\"${name}\", R\"script(${text})script\"},\n")
endforeach()
file(CONFIGURE OUTPUT generated/gallery_scripts.inc CONTENT "@entries@" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scripts})
target_include_directories(simfloat_common PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
install(FILES ${scripts} DESTINATION ${CMAKE_INSTALL_DATADIR}/simfloat/gallery)
