#include "api/options.h"

#include <string.h>

#include "program/program.h"
#include "target/target.h"

enum {
    LARGEST_STRUCT = 4096,
    KNOWN_FLAGS = (D3DSH_ANNOTATE_LINES << 1) - 1,
    /* Somewhat below what glslang takes. */
    LARGEST_SET = 31,
    LARGEST_BASE = 65000,
    LARGEST_LOCATION = 63,
};

bool copy_sized_struct(void *copy, size_t size, size_t first_size, const void *original)
{
    uint32_t stated = 0;
    memcpy(&stated, original, sizeof stated);
    const size_t given = stated ? stated : first_size;
    if (given == size) {
        memcpy(copy, original, size);
        return true;
    }
    memset(copy, 0, size);
    if (given % sizeof(uint32_t) != 0 || given > LARGEST_STRUCT)
        return false;
    memcpy(copy, original, given < size ? given : size);
    for (size_t i = size; i < given; i++) {
        if (((const uint8_t *)original)[i])
            return false;
    }
    return true;
}

static const char *check_modes(const d3dsh_options *options)
{
    const struct target *target = target_find(options->target);
    if (!target)
        return "target is not a d3dsh_target";
    if (options->flags & ~(uint32_t)KNOWN_FLAGS)
        return "flags holds a bit that this version does not know";
    if ((uint32_t)options->float_mode > D3DSH_FLOAT_IEEE)
        return "float_mode is not a d3dsh_float_mode";
    if ((uint32_t)options->alpha_test > D3DSH_ALPHA_ALWAYS)
        return "alpha_test is not a d3dsh_alpha_test";
    if ((uint32_t)options->fog > D3DSH_FOG_VERTEX)
        return "fog is not a d3dsh_fog";
    if (options->clip_planes >> D3DSH_CLIP_PLANES)
        return "clip_planes enables a plane above 5";
    if (options->specialize & ~D3DSH_ALL_MODES)
        return "specialize holds a bit that is no d3dsh_mode";
    if (options->float_constants > MAX_CONSTS)
        return "float_constants is above 8192";
    if (!target->has_specialization && options->specialize)
        return "specialisation constants need a Vulkan target";
    if (!target->has_separate_samplers && (options->flags & D3DSH_SEPARATE_SAMPLERS))
        return "separate samplers need a Vulkan target";
    if (!target->has_float_controls && (options->flags & D3DSH_PRESERVE_INF_NAN))
        return "preserving infinity and NaN needs a Vulkan target";
    if (!target->has_gather && options->pixel_fetch4_samplers)
        return "FETCH4 needs a target that can gather texels: GLSL 450, Vulkan GLSL or SPIR-V";
    return NULL;
}

static inline bool are_sampler_types(const d3dsh_sampler_type *types, uint32_t count)
{
    uint32_t unknown = 0;
    for (uint32_t i = 0; i < count; i++)
        unknown |= (uint32_t)types[i] > D3DSH_SAMPLER_UNBOUND;
    return !unknown;
}

static bool are_depth_bits(const uint8_t bits[D3DSH_PIXEL_SAMPLERS])
{
    uint8_t odd = 0;
    for (uint32_t i = 0; i < D3DSH_PIXEL_SAMPLERS; i++)
        odd |= (uint8_t)((bits[i] != 0) & (bits[i] != 16) & (bits[i] != 24));
    return !odd;
}

static bool are_sane_bindings(const d3dsh_bindings *bindings)
{
    return !bindings || (bindings->sampler_set <= LARGEST_SET && bindings->uniform_set <= LARGEST_SET &&
                         bindings->sampler_base <= LARGEST_BASE && bindings->uniform_base <= LARGEST_BASE);
}

static const char *check_resources(const d3dsh_options *options)
{
    if (!are_sampler_types(options->pixel_samplers, D3DSH_PIXEL_SAMPLERS) ||
        !are_sampler_types(options->vertex_samplers, D3DSH_VERTEX_SAMPLERS))
        return "a sampler's type is not a d3dsh_sampler_type";
    if (options->pixel_depth_samplers >> D3DSH_PIXEL_SAMPLERS ||
        options->vertex_depth_samplers >> D3DSH_VERTEX_SAMPLERS)
        return "a depth sampler is past the last sampler";
    if ((options->pixel_fetch4_samplers | options->pixel_biased_samplers) >> D3DSH_PIXEL_SAMPLERS)
        return "a FETCH4 or biased sampler is past the last sampler";
    if (!are_depth_bits(options->pixel_depth_bits))
        return "a sampler's depth bits are not 0, 16 or 24";
    if (!are_sane_bindings(options->vertex_bindings) || !are_sane_bindings(options->pixel_bindings))
        return "a set is above 31, or a base binding above 65000";
    return NULL;
}

static const char *check_vertex_inputs(const d3dsh_options *options)
{
    if (options->vertex_input_count && !options->vertex_inputs)
        return "vertex_inputs is NULL, but vertex_input_count is not zero";
    for (uint32_t i = 0; i < options->vertex_input_count; i++) {
        const d3dsh_vertex_input *input = &options->vertex_inputs[i];
        if ((uint32_t)input->usage >= USAGE_COUNT || input->usage_index >= MAX_USAGE_INDICES)
            return "a vertex input's usage is not a d3dsh_usage with an index below 16";
        if (input->reg != D3DSH_NONE && input->reg >= MAX_INPUTS)
            return "a vertex input's register is above 15";
        if (input->location != D3DSH_NONE && input->location > LARGEST_LOCATION)
            return "a vertex input's location is above 63";
        if ((uint32_t)input->format > D3DSH_INPUT_ABSENT)
            return "a vertex input's format is not a d3dsh_input_format";
        for (const d3dsh_vertex_input *other = options->vertex_inputs; other != input; other++) {
            if (other->usage == input->usage && other->usage_index == input->usage_index)
                return "two vertex inputs have the same semantic";
        }
    }
    return NULL;
}

static const char *check_defines(const d3dsh_options *options)
{
    if (options->define_count && !options->defines)
        return "defines is NULL, but define_count is not zero";
    for (uint32_t i = 0; i < options->define_count; i++) {
        if (!options->defines[i].name)
            return "a define has no name";
    }
    return NULL;
}

const char *options_read(d3dsh_options *options, const d3dsh_options *given)
{
    const size_t first_size = offsetof(d3dsh_options, specialize) + sizeof options->specialize;
    if (!given) {
        *options = (d3dsh_options){.size = sizeof *options};
        return NULL;
    }
    if (!copy_sized_struct(options, sizeof *options, first_size, given))
        return "size is not that of a d3dsh_options, or the options use fields of a later version";
    if (!options->allocator.allocate != !options->allocator.release)
        return "the allocator needs both of its functions";

    const char *fault = check_modes(options);
    fault = fault ? fault : check_resources(options);
    fault = fault ? fault : check_vertex_inputs(options);
    return fault ? fault : check_defines(options);
}
