#include "lower/vertex_outputs.h"

#include "lower/ports.h"
#include "lower/registers.h"
#include "lower/state.h"

/* In pixels. */
#define SUBPIXEL (1.0F / 256)
#define TOP_EDGE_NUDGE (1.0F / 448)

static struct output_place written_place(const struct lowering *lowering, enum register_file file, uint32_t index)
{
    return (struct output_place){(uint8_t)file, (uint8_t)index, lowering->written[file][index]};
}

struct output_place find_output(const struct lowering *lowering, uint32_t semantic)
{
    if (has_semantic(&lowering->declared_outputs, semantic)) {
        const uint8_t index = lowering->output_of_semantic[semantic];
        const struct declared *declared = &lowering->outputs[index];
        return (struct output_place){REG_OUTPUT, index, (uint16_t)(declared->mask & channels_of(declared, semantic))};
    }
    if (semantic_usage(semantic) == D3DSH_USAGE_TEXCOORD)
        return written_place(lowering, REG_COORD_OUT, semantic_index(semantic));
    if (semantic_usage(semantic) == D3DSH_USAGE_COLOR)
        return written_place(lowering, REG_COLOR_OUT, semantic_index(semantic));
    if (semantic == SEMANTIC(POSITION, 0))
        return written_place(lowering, REG_RASTER_OUT, RASTER_POSITION);
    if (semantic == SEMANTIC(FOG, 0) || semantic == SEMANTIC(PSIZE, 0))
        return written_place(lowering, REG_RASTER_OUT, semantic == SEMANTIC(FOG, 0) ? RASTER_FOG : RASTER_POINT_SIZE);
    return (struct output_place){REG_OUTPUT, 0, 0};
}

/* Below vs_3_0, colours and fog are saturated at each vertex. */
static ir_value read_place(struct lowering *lowering, struct output_place place)
{
    const ir_value whole = register_value(lowering, (enum register_file)place.file, place.index);
    const bool saturates = place.file == REG_COLOR_OUT || (place.file == REG_RASTER_OUT && place.index == RASTER_FOG);
    return saturates ? ir_saturate(&lowering->ir, whole) : whole;
}

static ir_value read_scalar(struct lowering *lowering, struct output_place place)
{
    return ir_narrow(&lowering->ir, ir_lane(read_place(lowering, place), lowest_bit(place.mask)));
}

/* With no fog output, the factor is the specular alpha. With neither it is 0, which is full fog. */
static ir_value fog_factor(struct lowering *lowering)
{
    struct output_place place = find_output(lowering, SEMANTIC(FOG, 0));
    if (!place.mask) {
        place = find_output(lowering, SEMANTIC(COLOR, 1));
        place.mask &= (uint16_t)(lowering->written[place.file][place.index] & MASK_W);
    }
    return place.mask ? read_scalar(lowering, place) : ir_float(&lowering->ir, 0, 1);
}

static ir_value read_output(struct lowering *lowering, uint32_t semantic)
{
    struct ir_module *ir = &lowering->ir;
    const struct output_place place = find_output(lowering, semantic);
    const bool feeds_fog = semantic == SEMANTIC(FOG, 0) && lowering->feeds_fog;
    const ir_value whole = place.mask ? read_place(lowering, place) : IR_NONE;
    /* A register starts with its defaults, but in vs_3_0 only the declared channels belong to the semantic. */
    const uint32_t own = place.file != REG_OUTPUT && place.mask && ir_lanes(whole) == 4 ? MASK_ALL : place.mask;
    if (own == MASK_ALL && !feeds_fog)
        return whole;
    const struct declared contents = holding(semantic, MASK_ALL);
    const ir_value defaults = default_channels(contents.semantics);
    if (!own && !feeds_fog)
        return defaults;
    ir_value parts[4];
    for (uint32_t lane = 0; lane < 4; lane++)
        parts[lane] = ir_lane(own >> lane & 1 ? whole : defaults, lane);
    if (feeds_fog)
        parts[LANE_X] = fog_factor(lowering);
    return ir_compose(ir, parts, 4);
}

static ir_value clip_distance(struct lowering *lowering, ir_value position, uint32_t plane)
{
    struct ir_module *ir = &lowering->ir;
    if (lowering->program->has_clip_temp)
        position = register_value(lowering, REG_TEMP, lowering->program->clip_temp);
    const ir_value enabled = ir_has_bit(ir, mode_value(lowering, D3DSH_MODE_CLIP_PLANES), plane);
    const ir_value distance = ir_dot(ir, position, state_value(lowering, D3DSH_FIELD_CLIP_PLANES, plane), false);
    return ir_select(ir, enabled, distance, ir_float(ir, 0, 1));
}

static ir_value varying_value(struct lowering *lowering, const struct port *port, ir_value position)
{
    if (port->role != PORT_CLIP && !is_packed(&port->contents))
        return read_output(lowering, port->contents.semantics[0]);
    ir_value parts[4];
    for (uint32_t lane = 0; lane < 4; lane++) {
        const uint32_t plane = 4 * port->reg + lane;
        if (port->role != PORT_CLIP)
            parts[lane] =
                ir_narrow(&lowering->ir, ir_lane(read_output(lowering, port->contents.semantics[lane]), lane));
        else if (plane < D3DSH_CLIP_PLANES)
            parts[lane] = clip_distance(lowering, position, plane);
        else
            parts[lane] = ir_float(&lowering->ir, 0, 1);
    }
    return ir_compose(&lowering->ir, parts, 4);
}

static void export_varying(struct lowering *lowering, struct port port, ir_value position)
{
    const ir_value value = varying_value(lowering, &port, position);
    ir_export(&lowering->ir, add_varying(lowering, IR_OUTPUT, port), value);
}

/* Channels that the pixel shader never reads get zero, so that their work is dropped. */
static void export_linked(struct lowering *lowering, const struct lowering *pixel, ir_value position)
{
    struct ir_module *ir = &lowering->ir;
    for (uint32_t i = 0; i < pixel->input_ports.count; i++) {
        struct port port = pixel->input_ports.items[i];
        const uint32_t read = ir_node_of(&pixel->ir, port.leaf)->usage & IR_USED_LANES;
        const uint32_t location = port_symbol(pixel, &port)->location;
        if (!read)
            continue;
        const ir_value value = varying_value(lowering, &port, position);
        const ir_value zero = ir_float(ir, 0, 1);
        ir_value parts[4];
        for (uint32_t lane = 0; lane < 4; lane++)
            parts[lane] = read >> lane & 1 ? ir_narrow(ir, ir_lane(value, lane)) : zero;
        port.leaf = add_varying(lowering, IR_OUTPUT, port);
        port_symbol(lowering, &port)->location = location;
        ir_export(ir, port.leaf, read == MASK_ALL ? value : ir_compose(ir, parts, 4));
    }
}

static struct semantic_set lone_varyings(const struct lowering *lowering)
{
    static const struct semantic_set common = {{[D3DSH_USAGE_TEXCOORD] = 0x3FF,
                                                [D3DSH_USAGE_COLOR] = 3,
                                                [D3DSH_USAGE_FOG] = 1,
                                                [D3DSH_USAGE_NORMAL] = 1,
                                                [D3DSH_USAGE_TANGENT] = 1,
                                                [D3DSH_USAGE_BINORMAL] = 1}};
    struct semantic_set set = lowering->declared_outputs;
    for (uint32_t usage = 0; usage < USAGE_COUNT && has_flag(lowering, D3DSH_ALL_VARYINGS); usage++)
        set.indices[usage] |= common.indices[usage];
    if (lowering->model < MODEL_3_0) {
        UNROLLED
        for (uint32_t index = 0; index < MAX_COORD_OUTS; index++)
            set.indices[D3DSH_USAGE_TEXCOORD] |= (uint16_t)((lowering->written[REG_COORD_OUT][index] != 0) << index);
        set.indices[D3DSH_USAGE_COLOR] |= 3;
    }
    if (lowering->written[REG_RASTER_OUT][RASTER_FOG] || lowering->feeds_fog)
        include_semantic(&set, SEMANTIC(FOG, 0));
    /* These two are built in. */
    set.indices[D3DSH_USAGE_POSITION] &= (uint16_t)~1U;
    set.indices[D3DSH_USAGE_PSIZE] &= (uint16_t)~1U;
    return set;
}

static void export_lone(struct lowering *lowering, ir_value position)
{
    const struct semantic_set set = lone_varyings(lowering);
    uint32_t usages = 0;
    UNROLLED
    for (uint32_t usage = 0; usage < USAGE_COUNT; usage++)
        usages |= (uint32_t)(set.indices[usage] != 0) << usage;
    for (; usages; usages &= usages - 1) {
        const uint32_t usage = lowest_bit(usages);
        for (uint32_t indices = set.indices[usage]; indices; indices &= indices - 1) {
            struct port port = {.contents = holding(usage << 4 | lowest_bit(indices), MASK_ALL)};
            export_varying(lowering, port, position);
            port.role = PORT_FLAT_COPY;
            if (usage == D3DSH_USAGE_COLOR && is_specialized(lowering, D3DSH_MODE_FLAT_SHADING))
                export_varying(lowering, port, position);
        }
    }
    const uint32_t planes = clips_by_discard(lowering) ? possible_clip_planes(lowering) : 0;
    for (uint32_t group = 0; planes >> 4 * group; group++) {
        if (planes >> 4 * group & MASK_ALL)
            export_varying(lowering, (struct port){.role = PORT_CLIP, .reg = group}, position);
    }
}

static void export_clip_distances(struct lowering *lowering, ir_value position)
{
    struct ir_module *ir = &lowering->ir;
    for (uint32_t plane = 0; possible_clip_planes(lowering) >> plane; plane++) {
        const ir_value output = ir_builtin(&lowering->ir, IR_BUILTIN_CLIP_DISTANCE);
        ir_symbol_of(ir, ir_node_of(ir, output))->location = plane;
        ir_export(ir, output, clip_distance(lowering, position, plane));
    }
}

static void export_builtin(struct lowering *lowering, enum ir_builtin builtin, uint32_t semantic, ir_value value)
{
    const struct port port = {.contents = holding(semantic, MASK_ALL)};
    ir_export(&lowering->ir, add_builtin_output(lowering, builtin, port), value);
}

/* Direct3D 9 draws nothing for a point of no size, where other APIs draw a pixel. A negative w is always clipped. */
static void drop_vanishing_point(struct ir_module *ir, ir_value position, ir_value size)
{
    const ir_value w = ir_lane(position, LANE_W);
    const ir_value vanishes = ir_compare(ir, IR_LESS, size, ir_float(ir, SUBPIXEL, 1));
    ir_store(ir, w, ir_select(ir, vanishes, ir_float(ir, -1, 1), w));
}

static void export_point_size(struct lowering *lowering, ir_value position)
{
    struct ir_module *ir = &lowering->ir;
    const struct output_place place = find_output(lowering, SEMANTIC(PSIZE, 0));
    ir_value size = place.mask ? read_scalar(lowering, place) : IR_NONE;
    if (has_flag(lowering, D3DSH_POINT_SIZE)) {
        const ir_value state = state_value(lowering, D3DSH_FIELD_POINT_SIZE, 0);
        const ir_value wanted = size ? size : ir_lane(state, LANE_X);
        size = ir_variable(ir, ir_named("size_in_pixels"), ir_float(ir, 0, 1));
        ir_store(ir, size, ir_clamp(ir, wanted, ir_lane(state, LANE_Y), ir_lane(state, LANE_Z)));
        drop_vanishing_point(ir, position, size);
    }
    if (size)
        export_builtin(lowering, IR_BUILTIN_POINT_SIZE, SEMANTIC(PSIZE, 0), size);
}

/* Drivers give a pixel centre on a horizontal edge to the side that is nearer the window's first row. Where that row is
 * the picture's bottom, geometry moves up by just enough to snap to the next subpixel, so that top edges win. */
static ir_value half_pixel(struct lowering *lowering)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value offset = ir_first_lanes(state_value(lowering, D3DSH_FIELD_HALF_PIXEL, 0), 2);
    if (!rows_run_upward(lowering))
        return offset;
    return ir_mul(ir, offset, ir_first_lanes(ir_vector(ir, 1, 1 - 2 * TOP_EDGE_NUDGE, 0, 0), 2), false);
}

/* From Direct3D 9's clip space to the host's. */
static void adjust_position(struct lowering *lowering, ir_value position)
{
    struct ir_module *ir = &lowering->ir;
    if (has_flag(lowering, D3DSH_HALF_PIXEL)) {
        const ir_value xy = ir_first_lanes(position, 2);
        ir_store(ir, xy, ir_add(ir, xy, ir_mul(ir, half_pixel(lowering), ir_splat(position, LANE_W, 2), false)));
    }
    if (has_flag(lowering, D3DSH_FLIP_Y))
        ir_store(ir, ir_lane(position, LANE_Y), ir_negate(ir, ir_lane(position, LANE_Y)));
    if (has_flag(lowering, D3DSH_GL_DEPTH_RANGE)) {
        const ir_value z = ir_lane(position, LANE_Z);
        ir_store(ir, z, ir_sub(ir, ir_mul(ir, z, ir_float(ir, 2, 1), false), ir_lane(position, LANE_W)));
    }
}

/* The position as a whole variable, which adjust_position may change once the varyings are written. */
static ir_value position_variable(struct lowering *lowering)
{
    const ir_value position = read_output(lowering, SEMANTIC(POSITION, 0));
    if (ir_node_of(&lowering->ir, position)->op == IR_VARIABLE)
        return position;
    const ir_value held = scratch_variable(lowering);
    ir_store(&lowering->ir, held, position);
    return held;
}

void finish_vertex_shader(struct lowering *lowering, const struct lowering *pixel)
{
    lowering->feeds_fog = may_need_vertex_fog(lowering) && (!pixel || pixel->model < MODEL_3_0);
    const ir_value position = position_variable(lowering);
    if (pixel)
        export_linked(lowering, pixel, position);
    else
        export_lone(lowering, position);
    if (!clips_by_discard(lowering))
        export_clip_distances(lowering, position);
    export_point_size(lowering, position);
    adjust_position(lowering, position);
    export_builtin(lowering, IR_BUILTIN_POSITION, SEMANTIC(POSITION, 0), position);
}
