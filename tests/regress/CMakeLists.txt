# Plays the project's scenes on every back end, and tests d3dsh-regress itself.
if(NOT TARGET d3dsh-regress)
    return()
endif()

set(scenes ${PROJECT_SOURCE_DIR}/tests/scenes)

# A skipped scene fails these tests too: the software drivers can draw all of ours.
# Most of the time goes to LLVM, and half of that to its optimiser. So only one run of the SPIR-V and one of the GLSL
# have it on; Mesa's own optimiser always runs.
function(add_scene_test name)
    add_test(NAME scenes-${name} COMMAND d3dsh-regress ${ARGN})
    set_tests_properties(scenes-${name} PROPERTIES
        LABELS scenes TIMEOUT 3600 FAIL_REGULAR_EXPRESSION " [1-9][0-9]* skipped")
    if(NOT name MATCHES "^(vulkan|gl)$")
        set_tests_properties(scenes-${name} PROPERTIES ENVIRONMENT GALLIVM_PERF=no_quad_lod,nopt)
    endif()
endfunction()

set(vulkan --layers --backend=vulkan)
add_scene_test(vulkan ${vulkan} ${scenes})
add_scene_test(vulkan-glsl --layers --backend=vulkan-glsl ${scenes})
foreach(backend gl gles cpu)
    add_scene_test(${backend} --backend=${backend} ${scenes})
endforeach()

# Some scenes again, under each other way of hosting the shaders.
file(GLOB hosted CONFIGURE_DEPENDS ${scenes}/rules/*.scene ${scenes}/options/*.scene)
file(GLOB fixed_modes CONFIGURE_DEPENDS ${scenes}/fixed/*fog*.scene ${scenes}/fixed/*clip*.scene)
add_scene_test(specialized ${vulkan},vulkan-glsl --specialize ${hosted} ${fixed_modes})
add_scene_test(custom-layout ${vulkan},gl --custom-layout --glsl450 ${hosted})

# These turn the picture or the winding over, which culling, stencil, the viewport and the scissor must follow.
file(GLOB frames CONFIGURE_DEPENDS ${scenes}/frames/*.scene)
add_scene_test(flipped ${vulkan},vulkan-glsl --flip-y --separate-samplers ${hosted} ${frames})
add_scene_test(dense ${vulkan},gl --dense-bindings --clip-by-discard --front-face-ccw ${hosted} ${frames})
add_scene_test(unflipped --backend=gl,gles --no-flip-y ${hosted} ${frames})

# These use semantics that have no common location.
set(unpaired ${hosted})
list(FILTER unpaired EXCLUDE REGEX "/(pair-[^/]*|packed-semantics\\.scene)$")
add_scene_test(lone ${vulkan},vulkan-glsl,gl,gles --lone ${unpaired} ${scenes}/fixed)
add_scene_test(lone-specialized ${vulkan} --lone --specialize --clip-by-discard --dense-bindings
    --separate-samplers ${unpaired})

# The flag changes the module's head, and what a driver may assume of infinity, NaN and zero.
set(special ${hosted})
list(FILTER special INCLUDE REGEX "(infinit|nan|zero)[^/]*$")
add_scene_test(preserve-inf-nan ${vulkan},vulkan-glsl --preserve-inf-nan ${special})

# The other float modes give up the rule that these scenes pin.
set(finite ${hosted})
list(FILTER finite EXCLUDE REGEX "/(zero-times-infinity|rsq-zero-guard|nrm)\\.scene$")
add_scene_test(float-clamp ${vulkan},gl,cpu --float-mode=clamp ${finite})
add_scene_test(float-ieee ${vulkan},gl,cpu --float-mode=ieee ${finite})

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_OBJCOPY)
    add_test(NAME regress-linking COMMAND ${CMAKE_COMMAND} -DMAP=${PROJECT_BINARY_DIR}/tools/regress/d3dsh-regress.map
        -DLIBRARY=$<TARGET_FILE_NAME:d3dsh::d3dsh> -P ${CMAKE_CURRENT_SOURCE_DIR}/linking.cmake)
endif()

find_package(Python3 3.9 COMPONENTS Interpreter)
set(d3dsh_python_found ${Python3_FOUND})
set(d3dsh_python_package python3)
d3dsh_check_packages(found tests/regress python)
if(NOT found)
    return()
endif()

set(environment
    PYTHONDONTWRITEBYTECODE=1
    PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli
    D3DSH_PROGRAMS=$<TARGET_FILE_DIR:d3dsh-regress>
    D3DSH_SANITIZE=${D3DSH_SANITIZE})
file(GLOB scripts CONFIGURE_DEPENDS *_test.py)
foreach(script IN LISTS scripts)
    cmake_path(GET script STEM module)
    string(REPLACE _test "" name ${module})
    add_test(NAME regress-${name} COMMAND Python3::Interpreter -m unittest ${module}
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(regress-${name} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
