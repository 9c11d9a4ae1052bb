/* Fixed vertices: blending and transforms, texture coordinates, vertex fog and point size. */
#include <math.h>

#include "cpu/fixed.h"
#include "cpu/precision.h"

/* Of D3DVERTEXBLENDFLAGS. The values from 1 to 3 are numbers of weights. */
enum { VERTEX_BLEND_TWEENING = 255, VERTEX_BLEND_NO_WEIGHTS = 256, MAX_WEIGHTS = 3 };

/* The upper half of D3DTSS_TEXCOORDINDEX. */
enum coordinate_source { SOURCE_SET, SOURCE_NORMAL, SOURCE_POSITION, SOURCE_REFLECTION, SOURCE_SPHERE_MAP };

enum { COORDINATE_SET_MASK = 0xFFFF };

bool read_element(const struct fixed_vertex *vertex, d3dsh_usage usage, uint32_t usage_index, struct vector *value)
{
    const struct attribute *attribute = draw_find_attribute(vertex->draw, usage, usage_index);
    float floats[CHANNELS];
    if (!attribute)
        return false;
    attribute_read(attribute, vertex->number, floats);
    *value = vector_load(floats, CHANNELS, 0);
    return true;
}

static struct vector element_or(const struct fixed_vertex *vertex, d3dsh_usage usage, uint32_t usage_index,
                                struct vector otherwise)
{
    read_element(vertex, usage, usage_index, &otherwise);
    return otherwise;
}

static struct vec4 to_floats(struct vector vector)
{
    return vec4_make((float)vector.at[X], (float)vector.at[Y], (float)vector.at[Z], (float)vector.at[W]);
}

/* Under a jitter, moves the first `count` channels as far as a chain of transforms in floats may. */
static struct vector shaken(const struct fixed_vertex *vertex, struct vector vector, uint32_t count)
{
    double error = vector_length(vector) * TRANSFORM_ERROR;
    for (uint32_t channel = X; channel < count; channel++)
        vector.at[channel] += jitter_offset(vertex->jitter) * error;
    return vector;
}

/* ---- Positions and normals ---- */

/* A position or a normal, with its w replaced. */
static struct vector tweened(const struct fixed_vertex *vertex, d3dsh_usage usage, double w)
{
    struct vector value = element_or(vertex, usage, 0, (struct vector){0});
    bool has_second = draw_find_attribute(vertex->draw, D3DSH_USAGE_POSITION, 1);
    if (vertex->state->vertex_blend == VERTEX_BLEND_TWEENING && has_second) {
        double factor = vertex->values->tween_factor;
        value = vector_add(vector_scale(value, 1 - factor), element_or(vertex, usage, 1, value), factor);
    }
    value.at[W] = w;
    return value;
}

static uint32_t matrix_index(const struct fixed_vertex *vertex, uint32_t place)
{
    const struct attribute *attribute = draw_find_attribute(vertex->draw, D3DSH_USAGE_BLENDINDICES, 0);
    if (!attribute || !vertex->state->indexed_vertex_blend_enable)
        return place;
    if (attribute->format == VERTEX_D3DCOLOR || attribute->format == VERTEX_UBYTE4N)
        return ((const uint8_t *)attribute_element(attribute, vertex->number))[place];
    double index = element_or(vertex, D3DSH_USAGE_BLENDINDICES, 0, (struct vector){0}).at[place];
    return (uint32_t)fmin(fmax(index, 0), D3DSH_FIXED_WORLDS - 1);
}

/* Sets the position and the normal in camera space, and returns the position in world space. */
static struct vector transform(struct fixed_vertex *vertex)
{
    uint32_t mode = vertex->state->vertex_blend;
    struct vector weights = {0};
    bool has_weights = read_element(vertex, D3DSH_USAGE_BLENDWEIGHT, 0, &weights);
    uint32_t weight_count = has_weights && mode <= MAX_WEIGHTS ? mode : 0;
    bool blends = weight_count > 0 || mode == VERTEX_BLEND_NO_WEIGHTS;
    struct vector position = tweened(vertex, D3DSH_USAGE_POSITION, 1);
    struct vector normal = tweened(vertex, D3DSH_USAGE_NORMAL, 0);
    struct matrix view = matrix_load(vertex->values->view);
    struct vector in_world = {0};
    struct vector normal_sum = {0};
    double rest = 1;
    for (uint32_t i = 0; i <= weight_count; i++) {
        double weight = i < weight_count ? weights.at[i] : rest;
        struct matrix world = matrix_load(vertex->values->world[blends ? matrix_index(vertex, i) : 0]);
        struct matrix world_view = matrix_product(&world, &view);
        struct matrix inverse = matrix_inverse(&world_view);
        struct matrix for_normals = matrix_transpose(&inverse);
        in_world = vector_add(in_world, vector_transform(position, &world), weight);
        normal_sum = vector_add(normal_sum, vector_transform(normal, &for_normals), weight);
        rest -= weight;
    }
    normal_sum = shaken(vertex, normal_sum, 3);
    vertex->normal = vertex->state->normalize_normals ? vector_unit(normal_sum) : normal_sum;
    vertex->position = shaken(vertex, vector_transform(in_world, &view), 3);
    return shaken(vertex, in_world, 3);
}

/* Undoes the viewport's area, which the rasteriser is going to apply. Its range of depths still applies. */
static struct vector to_clip_space(const struct pipeline *pipeline, struct vector on_screen)
{
    const struct rectangle *area = &pipeline->viewport;
    struct vector position = {{2 * (on_screen.at[X] - area->x) / area->width - 1,
                               1 - 2 * (on_screen.at[Y] - area->y) / area->height, on_screen.at[Z], 1}};
    return vector_scale(position, on_screen.at[W] != 0 ? 1 / on_screen.at[W] : 1);
}

/* ---- Texture coordinates ---- */

static struct vector reflection(const struct fixed_vertex *vertex)
{
    struct vector to_eye = vector_unit(vector_scale(vertex->position, -1));
    return vector_add(vector_scale(vertex->normal, 2 * vector_dot(to_eye, vertex->normal)), to_eye, -1);
}

static struct vector sphere_map(const struct fixed_vertex *vertex)
{
    struct vector reflected = reflection(vertex);
    double diameter = 2 * vector_length(vector_add(reflected, (struct vector){{0, 0, 1, 0}}, -1));
    return (struct vector){{reflected.at[X] / diameter + 0.5, reflected.at[Y] / diameter + 0.5, 0, 0}};
}

/* Returns how many of the input's channels count. */
static uint32_t coordinate_input(const struct fixed_vertex *vertex, uint32_t index_state, struct vector *input)
{
    switch ((enum coordinate_source)(index_state >> 16)) {
    case SOURCE_NORMAL:
        *input = vertex->normal;
        return 3;
    case SOURCE_POSITION:
        *input = vertex->position;
        return 3;
    case SOURCE_REFLECTION:
        *input = reflection(vertex);
        return 3;
    case SOURCE_SPHERE_MAP:
        *input = sphere_map(vertex);
        return 3;
    case SOURCE_SET:
        break;
    }
    uint32_t set = index_state & COORDINATE_SET_MASK;
    const struct attribute *attribute = draw_find_attribute(vertex->draw, D3DSH_USAGE_TEXCOORD, set);
    *input = element_or(vertex, D3DSH_USAGE_TEXCOORD, set, (struct vector){0});
    return attribute ? vertex_formats[attribute->format].components : 2;
}

/* Whether the vertex lacks the element that the coordinates would be a copy of. */
static bool lacks_input(const struct fixed_vertex *vertex, uint32_t index_state)
{
    if (index_state >> 16 == SOURCE_NORMAL)
        return !draw_find_attribute(vertex->draw, D3DSH_USAGE_NORMAL, 0);
    return index_state >> 16 == SOURCE_SET && !draw_find_attribute(vertex->draw, D3DSH_USAGE_TEXCOORD, index_state);
}

static struct vector first_channels(struct vector vector, uint32_t count)
{
    for (uint32_t channel = count; channel < CHANNELS; channel++)
        vector.at[channel] = 0;
    return vector;
}

static struct vector stage_coordinates(const struct fixed_vertex *vertex, uint32_t number)
{
    const d3dsh_fixed_stage *stage = &vertex->state->stages[number];
    uint32_t output_count = stage->transform_flags & COORDINATE_COUNT_MASK;
    struct vector value;
    uint32_t count = coordinate_input(vertex, stage->texcoord_index, &value);
    value = first_channels(value, count);
    bool has_matrix = output_count >= 2 && output_count <= CHANNELS;
    if (has_matrix) {
        struct matrix matrix = matrix_load(vertex->values->texture[number]);
        if (count < CHANNELS)
            value.at[count] = 1;
        count = output_count;
        value = first_channels(shaken(vertex, vector_transform(value, &matrix), CHANNELS), count);
    }
    if (stage->transform_flags & COORDINATE_PROJECTED)
        value.at[W] = !has_matrix && lacks_input(vertex, stage->texcoord_index) ? 1 : value.at[count - 1];
    return value;
}

/* ---- Fog and size ---- */

float fog_at_distance(const struct render_state *state, d3dsh_fog mode, float distance)
{
    float thickness = state->fog_density * distance;
    if (mode == D3DSH_FOG_LINEAR)
        return (state->fog_end - distance) / (state->fog_end - state->fog_start);
    return expf(mode == D3DSH_FOG_EXP ? -thickness : -thickness * thickness);
}

static float vertex_fog(const struct fixed_vertex *vertex, d3dsh_fog mode)
{
    const struct render_state *state = &vertex->draw->state;
    if (mode == D3DSH_FOG_LINEAR && state->fog_start == state->fog_end)
        return 0;
    double distance = vertex->state->range_fog_enable ? vector_length(vertex->position) : fabs(vertex->position.at[Z]);
    return fog_at_distance(state, mode, (float)distance);
}

static float scaled_point_size(const struct pipeline *pipeline, const struct fixed_vertex *vertex, float size)
{
    const float *scale = vertex->values->point_scale;
    double distance = vector_length(vertex->position);
    double divisor = scale[0] + scale[1] * distance + scale[2] * distance * distance;
    return (float)(pipeline->viewport.height * (double)size / sqrt(divisor));
}

/* ---- The whole ---- */

static void pass_pretransformed(const struct pipeline *pipeline, const struct fixed_vertex *vertex,
                                struct vector on_screen, struct fixed_outputs *outputs)
{
    outputs->position = to_floats(to_clip_space(pipeline, on_screen));
    for (uint32_t stage = 0; stage < D3DSH_FIXED_STAGES; stage++) {
        uint32_t set = vertex->state->stages[stage].texcoord_index & COORDINATE_SET_MASK;
        /* The pages give a missing set's u and v, and no test on hardware its w. */
        struct vector missing = {{0, 0, 0, jitter_coin(vertex->jitter)}};
        outputs->coordinates[stage] = to_floats(element_or(vertex, D3DSH_USAGE_TEXCOORD, set, missing));
    }
}

static void transform_and_light(const struct pipeline *pipeline, struct fixed_vertex *vertex, struct vector colors[2],
                                struct fixed_outputs *outputs)
{
    const d3dsh_fixed_state *state = vertex->state;
    struct matrix projection = matrix_load(vertex->values->projection);
    outputs->world_position = to_floats(transform(vertex));
    outputs->position = to_floats(vector_transform(vertex->position, &projection));
    if (state->lighting) {
        light_vertex(vertex, colors);
        for (uint32_t i = 0; i < 2; i++)
            colors[i] = vector_product(colors[i], shaken(vertex, (struct vector){{1, 1, 1, 1}}, 3));
    }
    for (uint32_t stage = 0; stage < D3DSH_FIXED_STAGES; stage++)
        outputs->coordinates[stage] = to_floats(stage_coordinates(vertex, stage));
    if (state->fog_vertex_mode != D3DSH_FOG_OFF)
        outputs->fog = vertex_fog(vertex, (d3dsh_fog)state->fog_vertex_mode);
    if (state->point_scale_enable)
        outputs->point_size = scaled_point_size(pipeline, vertex, outputs->point_size);
}

void run_fixed_vertex(const struct pipeline *pipeline, uint32_t number, struct jitter *jitter,
                      struct fixed_outputs *outputs)
{
    const struct draw *draw = pipeline->draw;
    struct fixed_vertex vertex = {draw, draw->fixed_state, draw->fixed_values, number, .jitter = jitter};
    struct vector colors[2] = {{{1, 1, 1, 1}}, {{0, 0, 0, 0}}};
    struct vector size = {{draw->state.point_size}};
    struct vector on_screen;
    read_element(&vertex, D3DSH_USAGE_COLOR, 0, &colors[0]);
    bool has_specular = read_element(&vertex, D3DSH_USAGE_COLOR, 1, &colors[1]);
    read_element(&vertex, D3DSH_USAGE_PSIZE, 0, &size);
    *outputs =
        (struct fixed_outputs){.fog = has_specular ? (float)colors[1].at[W] : 1, .point_size = (float)size.at[X]};

    if (read_element(&vertex, D3DSH_USAGE_POSITIONT, 0, &on_screen))
        pass_pretransformed(pipeline, &vertex, on_screen, outputs);
    else
        transform_and_light(pipeline, &vertex, colors, outputs);
    outputs->colors[0] = vec4_saturate(to_floats(colors[0]));
    outputs->colors[1] = vec4_saturate(to_floats(colors[1]));
    outputs->fog = saturate(outputs->fog);
}
