/* Reduces the state of transform and lighting to its key, working back from what the pixel stage reads. */
#include "fixed/key.h"

/* What the pixel stage reads. */
struct demand {
    uint32_t inputs;     /* as d3dsh_fixed_state.pixel_shader_inputs */
    uint32_t lit_colors; /* READS_DIFFUSE and READS_SPECULAR, if it reads more than their alpha */
    uint32_t w_read;     /* a bit for each stage */
};

static uint32_t colors_among(uint32_t sources)
{
    const uint32_t diffuse = sources & (1 << TA_DIFFUSE | 1 << TA_CURRENT) ? READS_DIFFUSE : 0;
    return diffuse | (sources >> TA_SPECULAR & 1 ? READS_SPECULAR : 0);
}

static struct demand find_demand(const d3dsh_fixed_state *state, struct state_fault *fault)
{
    if (state->has_pixel_shader)
        return (struct demand){state->pixel_shader_inputs, state->pixel_shader_inputs, state->pixel_shader_inputs};
    struct pixel_key pixel = {.adds_specular = false};
    make_pixel_key(state, &pixel, fault);
    struct demand demand = {READS_FOG | colors_among(pixel.colors_read | pixel.alphas_read),
                            colors_among(pixel.colors_read), 0};
    for (uint32_t stage = 0; stage < D3DSH_FIXED_STAGES; stage++) {
        demand.inputs |= (uint32_t)(pixel.stages[stage].texture != 0) << stage;
        demand.w_read |= (uint32_t)((pixel.stages[stage].flags & STAGE_PROJECTED) != 0) << stage;
    }
    return demand;
}

static bool has_element(uint8_t type)
{
    return type != DECLTYPE_UNUSED;
}

/* ---- Position ---------------------------------------------------------------------------------------------- */

static enum blend_indices indices_of_type(uint8_t type)
{
    if (type == DECLTYPE_D3DCOLOR)
        return INDICES_D3DCOLOR;
    return type == DECLTYPE_UBYTE4N ? INDICES_NORMALIZED : INDICES_WHOLE;
}

/* Blending is off for a vertex that lacks the elements for it. */
static void read_blending(const d3dsh_fixed_state *state, struct vertex_key *key, struct state_fault *fault)
{
    const d3dsh_fixed_inputs *inputs = &state->inputs;
    const uint32_t blend = state->vertex_blend;
    const bool is_indexed = state->indexed_vertex_blend_enable && has_element(inputs->blend_indices);
    require_state(blend <= VBF_3WEIGHTS || blend == VBF_TWEENING || blend == VBF_0WEIGHTS, fault,
                  render_fault("D3DRS_VERTEXBLEND", blend, "a D3DVBF"));
    if (blend == VBF_TWEENING && has_element(inputs->position[1]))
        key->position = POSITION_TWEENED;
    if (blend <= VBF_3WEIGHTS && has_element(inputs->blend_weight))
        key->weight_count = (uint8_t)blend;
    if (!key->weight_count && !(blend == VBF_0WEIGHTS && is_indexed))
        return;
    key->position = POSITION_BLENDED;
    if (is_indexed) {
        require_state(state->max_blend_matrix_index < D3DSH_FIXED_WORLDS, fault,
                      render_fault("max_blend_matrix_index", state->max_blend_matrix_index, "below 256"));
        key->indices = (uint8_t)indices_of_type(inputs->blend_indices);
        key->max_matrix_index = (uint8_t)state->max_blend_matrix_index;
    }
}

/* ---- Colours ----------------------------------------------------------------------------------------------- */

static uint8_t vertex_color(const d3dsh_fixed_state *state, uint32_t index, enum color_origin otherwise)
{
    return (uint8_t)(has_element(state->inputs.color[index]) ? ORIGIN_COLOR0 + index : otherwise);
}

static uint8_t material_color(const d3dsh_fixed_state *state, const char *name, uint32_t source,
                              struct state_fault *fault)
{
    if (!state->color_vertex || source == MCS_MATERIAL ||
        !require_state(source <= MCS_COLOR2, fault, render_fault(name, source, "a D3DMCS")))
        return ORIGIN_MATERIAL;
    return vertex_color(state, source - MCS_COLOR1, ORIGIN_MATERIAL);
}

/* Without a normal, a light gives only its ambient, which for a directional one is the same everywhere. */
static void count_lights(const d3dsh_fixed_state *state, struct vertex_key *key, struct state_fault *fault)
{
    const bool has_normal = has_element(state->inputs.normal[0]);
    if (!key->lights_diffuse && !(key->lights_specular && has_normal))
        return;
    for (uint32_t slot = 0; slot < D3DSH_FIXED_LIGHTS; slot++) {
        const uint32_t type = state->light_types[slot];
        if (require_state(type <= LIGHT_DIRECTIONAL, fault,
                          (struct state_fault){"the type", "light", slot, type, "a D3DLIGHTTYPE"}) &&
            type != LIGHT_OFF && (has_normal || type != LIGHT_DIRECTIONAL))
            key->light_counts[type]++;
    }
    key->local_viewer = state->local_viewer && key->lights_specular && has_normal && light_count(key);
}

static void read_colors(const d3dsh_fixed_state *state, const struct demand *demand, struct vertex_key *key,
                        struct state_fault *fault)
{
    const bool is_lit = state->lighting && key->position != POSITION_PRETRANSFORMED;
    const bool has_highlights = is_lit && state->specular_enable;
    if (demand->inputs & READS_DIFFUSE)
        key->diffuse = is_lit
                           ? material_color(state, "D3DRS_DIFFUSEMATERIALSOURCE", state->diffuse_material_source, fault)
                           : vertex_color(state, 0, ORIGIN_DEFAULT);
    if (demand->inputs & READS_SPECULAR)
        key->specular = has_highlights ? material_color(state, "D3DRS_SPECULARMATERIALSOURCE",
                                                        state->specular_material_source, fault)
                                       : vertex_color(state, 1, ORIGIN_DEFAULT);
    key->lights_diffuse = is_lit && demand->lit_colors & READS_DIFFUSE;
    key->lights_specular = has_highlights && demand->lit_colors & READS_SPECULAR;
    if (key->lights_diffuse) {
        key->ambient = material_color(state, "D3DRS_AMBIENTMATERIALSOURCE", state->ambient_material_source, fault);
        key->emissive = material_color(state, "D3DRS_EMISSIVEMATERIALSOURCE", state->emissive_material_source, fault);
    }
    count_lights(state, key, fault);
}

/* ---- Texture coordinates ----------------------------------------------------------------------------------- */

static uint8_t component_count(uint8_t type, uint32_t stage, struct state_fault *fault)
{
    static const uint8_t counts[DECLTYPE_UNUSED] = {1, 2, 3, 4, 4, 4, 2, 4, 4, 2, 4, 2, 4, 3, 3, 2, 4};
    const struct state_fault invalid = {"the type of the coordinates", "stage", stage, type, "a D3DDECLTYPE"};
    return require_state(type < DECLTYPE_UNUSED, fault, invalid) ? counts[type] : 4;
}

static struct coordinate_key coordinate_source(const d3dsh_fixed_state *state, uint32_t stage, bool may_generate,
                                               struct state_fault *fault)
{
    const uint32_t index = state->stages[stage].texcoord_index;
    const uint32_t source = index >> TCI_SHIFT;
    const uint32_t set = index & TCI_SET_MASK;
    const bool generates = may_generate && source != TCI_PASSTHRU;
    const struct state_fault invalid = {"D3DTSS_TEXCOORDINDEX", "stage", stage, index,
                                        "a set below 8 with a D3DTSS_TCI"};
    if (!require_state(generates ? source <= TCI_SPHEREMAP : set < D3DSH_FIXED_STAGES, fault, invalid))
        return (struct coordinate_key){.origin = COORDINATES_UNREAD};
    if (generates)
        return (struct coordinate_key){.origin = (uint8_t)source, .size = 3};
    if (!has_element(state->inputs.texcoord[set]))
        return (struct coordinate_key){.origin = COORDINATES_ZERO, .size = 2};
    return (struct coordinate_key){COORDINATES_SET, (uint8_t)set,
                                   .size = component_count(state->inputs.texcoord[set], stage, fault)};
}

/* Hardware takes any count but 2 to 4 for D3DTTFF_DISABLE. */
static struct coordinate_key read_coordinates(const d3dsh_fixed_state *state, uint32_t stage, bool is_pretransformed,
                                              bool w_is_read, struct state_fault *fault)
{
    const uint32_t flags = state->stages[stage].transform_flags;
    const uint32_t count = flags & ~(uint32_t)TTFF_PROJECTED;
    struct coordinate_key key = coordinate_source(state, stage, !is_pretransformed, fault);
    if (!is_pretransformed && count >= 2 && count <= 4)
        key.count = (uint8_t)(count == 4 && !w_is_read ? 3 : count);
    /* With a size of 4, a set passes as it is: what it lacks reads (0, 0, 0, 1). */
    if (key.origin == COORDINATES_SET && !key.count && (is_pretransformed || !w_is_read))
        key.size = 4;
    key.projected = flags & TTFF_PROJECTED && (key.count ? key.count : key.size) < 4;
    return key;
}

/* ---- The rest ---------------------------------------------------------------------------------------------- */

static void read_normal(const d3dsh_fixed_state *state, struct vertex_key *key)
{
    bool is_used = light_count(key);
    for (uint32_t stage = 0; stage < D3DSH_FIXED_STAGES; stage++) {
        const enum coordinate_origin origin = key->coordinates[stage].origin;
        is_used |= origin == COORDINATES_NORMAL || origin == COORDINATES_REFLECTION || origin == COORDINATES_SPHEREMAP;
    }
    if (!is_used || !has_element(state->inputs.normal[0]))
        return;
    key->normal =
        key->position == POSITION_TWEENED && has_element(state->inputs.normal[1]) ? NORMAL_TWEENED : NORMAL_PLAIN;
    key->normalizes = state->normalize_normals;
}

static void read_vertex_fog(const d3dsh_fixed_state *state, struct vertex_key *key, struct state_fault *fault)
{
    const uint32_t mode = key->position == POSITION_PRETRANSFORMED ? VERTEX_FOG_NONE : state->fog_vertex_mode;
    require_state(mode <= VERTEX_FOG_LINEAR, fault, render_fault("D3DRS_FOGVERTEXMODE", mode, "a D3DFOG"));
    if (mode == VERTEX_FOG_NONE) {
        key->fog = has_element(state->inputs.color[1]) ? VERTEX_FOG_SPECULAR : VERTEX_FOG_CLEAR;
    } else {
        key->fog = (uint8_t)mode;
        key->range_fog = state->range_fog_enable;
    }
}

void make_vertex_key(const d3dsh_fixed_state *state, struct vertex_key *key, struct state_fault *fault)
{
    const struct demand demand = find_demand(state, fault);
    const bool is_pretransformed = has_element(state->inputs.positiont);
    require_state(is_pretransformed || has_element(state->inputs.position[0]), fault,
                  render_fault("the vertex declaration has neither position0 nor positiont0", 0, NULL));
    if (is_pretransformed)
        key->position = POSITION_PRETRANSFORMED;
    else
        read_blending(state, key, fault);
    read_colors(state, &demand, key, fault);
    for (uint32_t stage = 0; stage < D3DSH_FIXED_STAGES; stage++) {
        if (demand.inputs >> stage & 1)
            key->coordinates[stage] =
                read_coordinates(state, stage, is_pretransformed, demand.w_read >> stage & 1, fault);
    }
    read_normal(state, key);
    if (demand.inputs & READS_FOG && state->fog_enable && !state->fog_table_mode)
        read_vertex_fog(state, key, fault);

    require_state(state->primitive_type <= PT_TRIANGLEFAN, fault,
                  render_fault("primitive_type", state->primitive_type, "a D3DPT or 0"));
    if (state->primitive_type <= PT_POINTLIST) {
        key->has_point_size = has_element(state->inputs.point_size);
        key->scales_points = state->point_scale_enable && !is_pretransformed;
    }
}
