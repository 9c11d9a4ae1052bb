/* Feeds attributes to the vertex shader or the fixed stage, and links the outputs to the pixel stage by semantic. */
#include <math.h>
#include <string.h>

#include "common/alloc.h"
#include "cpu/fixed.h"

static void load_attributes(const struct draw *draw, const struct shader *shader, uint32_t number,
                            struct thread *thread)
{
    if (shader->declares_inputs) {
        for (uint32_t i = 0; i < shader->inputs.count; i++) {
            const struct port *port = &shader->inputs.items[i];
            const struct attribute *attribute = draw_find_attribute(draw, port->usage, port->usage_index);
            thread->inputs[port->index] = vec4_make(0, 0, 0, 1);
            if (attribute)
                attribute_read(attribute, number, thread->inputs[port->index].at);
        }
    }
    for (uint32_t reg = 0; reg < MAX_INPUTS; reg++) {
        bool is_declared = false;
        for (uint32_t i = 0; i < shader->inputs.count; i++)
            is_declared |= shader->inputs.items[i].index == reg;
        if (is_declared || !shader->named[REG_INPUT][reg])
            continue;
        thread->inputs[reg] = vec4_make(0, 0, 0, 1);
        for (uint32_t i = 0; i < draw->attribute_count; i++) {
            const struct attribute *attribute = &draw->attributes[i];
            if (attribute_register(attribute) != reg)
                continue;
            attribute_read(attribute, number, thread->inputs[reg].at);
            if (attribute->reg == reg)
                break;
        }
    }
}

static void reset_outputs(const struct shader *shader, struct thread *thread)
{
    for (uint32_t i = 0; i < shader->outputs.count; i++) {
        const struct port *port = &shader->outputs.items[i];
        vec4_store(thread_register(thread, port->file, port->index), default_varying(port->usage, port->usage_index),
                   port->mask);
    }
}

static struct vec4 read_output(const struct shader *shader, struct thread *thread, d3dsh_usage usage, uint32_t index)
{
    struct vec4 value = default_varying(usage, index);
    const struct port *port = ports_find(&shader->outputs, usage, index);
    if (port)
        vec4_store(&value, *thread_register(thread, port->file, port->index), port->mask);
    if (shader->program.version.model < MODEL_3_0 && (usage == D3DSH_USAGE_COLOR || usage == D3DSH_USAGE_FOG))
        value = vec4_saturate(value);
    return value;
}

/* The lowest channel that the semantic has, or `otherwise` if the shader lacks it. */
static float read_scalar(const struct shader *shader, struct thread *thread, d3dsh_usage usage, float otherwise)
{
    const struct port *port = ports_find(&shader->outputs, usage, 0);
    if (!port)
        return otherwise;
    return read_output(shader, thread, usage, 0).at[lowest_channel(port->mask)];
}

/* Without oFog, fog falls back on the specular alpha, and without that it is total. */
static float fallback_fog(const struct shader *shader, struct thread *thread)
{
    const struct port *port = ports_find(&shader->outputs, D3DSH_USAGE_COLOR, 1);
    if (!port || !((port->mask & (shader->named[port->file][port->index] | shader->indexed_output_mask)) >> W))
        return 0;
    return read_output(shader, thread, D3DSH_USAGE_COLOR, 1).at[W];
}

/* `clipped` is the position that the clip planes measure. */
static void finish_vertex(const struct render_state *state, struct vec4 clipped, float size, struct vertex *vertex)
{
    vertex->point_size = fminf(fmaxf(size, state->point_size_min), state->point_size_max);
    for (uint32_t plane = 0; state->clip_plane_enable && plane < D3DSH_CLIP_PLANES; plane++) {
        double distance = 0;
        for (uint32_t axis = X; axis < CHANNELS; axis++)
            distance += (double)state->clip_planes[plane][axis] * clipped.at[axis];
        vertex->clip_distances[plane] = (float)distance;
    }
}

static void collect(const struct pipeline *pipeline, struct thread *thread, struct vertex *vertex)
{
    const struct shader *shader = pipeline->machines[D3DSH_STAGE_VERTEX].shader;
    const struct ports *wanted = pipeline->varyings;
    const struct render_state *state = &pipeline->draw->state;
    vertex->position = read_output(shader, thread, D3DSH_USAGE_POSITION, 0);
    vertex->fog = read_scalar(shader, thread, D3DSH_USAGE_FOG, fallback_fog(shader, thread));
    for (uint32_t i = 0; i < wanted->count; i++)
        vertex->varyings[i] = read_output(shader, thread, wanted->items[i].usage, wanted->items[i].usage_index);
    finish_vertex(state, vertex->position, read_scalar(shader, thread, D3DSH_USAGE_PSIZE, state->point_size), vertex);
}

static struct vec4 fixed_varying(const struct fixed_outputs *outputs, const struct port *port)
{
    if (port->usage == D3DSH_USAGE_COLOR && port->usage_index < LENGTH_OF(outputs->colors))
        return outputs->colors[port->usage_index];
    if (port->usage == D3DSH_USAGE_TEXCOORD && port->usage_index < LENGTH_OF(outputs->coordinates))
        return outputs->coordinates[port->usage_index];
    return default_varying(port->usage, port->usage_index);
}

static void shade_fixed_vertex(struct pipeline *pipeline, uint32_t number, struct vertex *vertex)
{
    struct jitter *jitter = &pipeline->machines[D3DSH_STAGE_VERTEX].alu.jitter;
    struct fixed_outputs outputs;
    jitter_seek(jitter, number);
    run_fixed_vertex(pipeline, number, jitter, &outputs);
    vertex->position = outputs.position;
    vertex->fog = outputs.fog;
    for (uint32_t i = 0; i < pipeline->varyings->count; i++)
        vertex->varyings[i] = fixed_varying(&outputs, &pipeline->varyings->items[i]);
    finish_vertex(&pipeline->draw->state, outputs.world_position, outputs.point_size, vertex);
}

void shade_vertices(struct pipeline *pipeline, uint32_t first, uint32_t count, struct vertex vertices[])
{
    struct machine *machine = &pipeline->machines[D3DSH_STAGE_VERTEX];
    if (!machine->shader) {
        for (uint32_t i = 0; i < count; i++)
            shade_fixed_vertex(pipeline, first + i, &vertices[i]);
        return;
    }
    memset(machine->threads, 0, sizeof machine->threads);
    for (uint32_t thread = 0; thread < THREADS; thread++) {
        load_attributes(pipeline->draw, machine->shader, first + (thread < count ? thread : 0),
                        &machine->threads[thread]);
        reset_outputs(machine->shader, &machine->threads[thread]);
    }
    machine->place = first;
    machine_run(machine);
    for (uint32_t thread = 0; thread < count; thread++)
        collect(pipeline, &machine->threads[thread], &vertices[thread]);
}
