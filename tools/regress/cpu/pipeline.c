/* Sets up the stages for a draw, and assembles its vertices into primitives. */
#include "cpu/pipeline.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "cpu/fixed.h"

/* A vertex is shaded once, when a primitive first needs it or one of its group of THREADS. */
struct vertex_cache {
    struct vertex *vertices;
    struct vec4 *varyings;
};

static const struct vertex *shaded_vertex(struct pipeline *pipeline, struct vertex_cache *cache, uint32_t number)
{
    if (!cache->vertices[number].varyings) {
        uint32_t first = number - number % THREADS;
        uint32_t left = pipeline->draw->vertex_count - first;
        uint32_t count = left < THREADS ? left : THREADS;
        for (size_t i = first; i < first + count; i++)
            cache->vertices[i].varyings = &cache->varyings[i * pipeline->varyings->count];
        shade_vertices(pipeline, first, count, &cache->vertices[first]);
    }
    return &cache->vertices[number];
}

static void draw_primitives(struct pipeline *pipeline)
{
    const struct draw *draw = pipeline->draw;
    struct vertex_cache cache = {
        must_alloc((size_t)draw->vertex_count + 1, sizeof *cache.vertices),
        must_alloc((size_t)draw->vertex_count * pipeline->varyings->count + 1, sizeof *cache.varyings),
    };
    uint32_t corner_count = primitive_corners(draw->primitive);
    uint32_t primitive_count = draw_primitive_count(draw);
    for (uint32_t primitive = 0; primitive < primitive_count; primitive++) {
        uint32_t numbers[3];
        const struct vertex *vertices[3] = {NULL};
        draw_primitive_vertices(draw, primitive, numbers);
        for (uint32_t i = 0; i < corner_count; i++)
            vertices[i] = shaded_vertex(pipeline, &cache, numbers[i]);
        if (corner_count == 3)
            draw_triangle(pipeline, vertices);
        else if (corner_count == 2)
            draw_line(pipeline, vertices[0], vertices[1]);
        else
            draw_point(pipeline, vertices[0]);
    }
    free(cache.vertices);
    free(cache.varyings);
}

void pipeline_draw(struct interpretation *interpretation, const struct draw *draw, struct framebuffer samples[])
{
    const struct target_layout *layout = &samples->layout;
    const struct shader *pixel_shader = interpretation->shaders[D3DSH_STAGE_PIXEL];
    struct ports stage_inputs;
    struct pipeline pipeline = {
        .draw = draw,
        .samples = samples,
        .sample_count = layout->samples ? layout->samples : 1,
        .viewport = viewport_area(&draw->output, layout),
        .drawable = drawable_area(&draw->output, layout),
        .varyings = pixel_shader ? &pixel_shader->inputs : &stage_inputs,
    };
    if (!pixel_shader)
        list_texture_stage_inputs(draw, &stage_inputs);
    for (uint32_t sample = 0; sample < layout->samples; sample++)
        sample_offset(layout, sample, pipeline.sample_offsets[sample]);
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        struct machine *machine = &pipeline.machines[stage];
        machine->shader = interpretation->shaders[stage];
        machine->stage = &draw->stages[stage];
        machine->state = &draw->state;
        machine->alu =
            (struct alu){draw->state.float_mode, {.variant = interpretation->variant}, interpretation->plays_opengl};
        machine->budget = &interpretation->budget;
    }
    draw_primitives(&pipeline);
}

static struct shader *load_stage(const struct draw *draw, d3dsh_stage stage, struct message *why)
{
    const d3dsh_source *source = &draw->stages[stage].shader;
    d3dsh_options options = {.size = sizeof options, .includer = draw->includer};
    struct shader *shader = shader_load(source, &options, why);
    if (!shader || shader->program.version.stage == stage)
        return shader;
    message_add(why, "%s: error: a %s shader is needed here, not %s\n", source->name ? source->name : "shader",
                stage == D3DSH_STAGE_VERTEX ? "vertex" : "pixel", version_name(shader->program.version));
    shader_free(shader);
    return NULL;
}

bool load_stages(const struct draw *draw, struct shader *shaders[STAGE_COUNT], struct message *why)
{
    bool is_loaded = true;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        bool is_fixed = stage_is_fixed(draw, (d3dsh_stage)stage);
        shaders[stage] = is_fixed ? NULL : load_stage(draw, (d3dsh_stage)stage, why);
        is_loaded = is_loaded && (is_fixed || shaders[stage]);
    }
    for (uint32_t stage = 0; !is_loaded && stage < STAGE_COUNT; stage++) {
        shader_free(shaders[stage]);
        shaders[stage] = NULL;
    }
    return is_loaded;
}
