#include "lower/ports.h"

#include "lower/state.h"

enum {
    MOST_LINKED_VARYINGS = 15, /* what OpenGL ES 3.0 guarantees */
    GUARANTEED_LOCATIONS = 16, /* what Vulkan guarantees */
    GUARANTEED_COMPONENTS = 64,
    MOST_UNLISTED_COMPONENTS = 7, /* of the built-ins that are no ports */
    FIRST_COLOR_LOCATION = 8,
    FIRST_FLAT_LOCATION = 16,
    FIRST_CLIP_LOCATION = 18,
    FIRST_RARE_LOCATION = 32,
    SEMANTIC_COUNT = USAGE_COUNT * MAX_USAGE_INDICES,
    FOR_FLAT_COLOR = SEMANTIC_COUNT,
    FOR_CLIP_DISTANCES,
};

/* clang-format off */
#define SEMANTIC_NAMES(prefix) { \
    NUMBERED(prefix "position"), NUMBERED(prefix "blendweight"), NUMBERED(prefix "blendindices"), \
    NUMBERED(prefix "normal"), NUMBERED(prefix "psize"), NUMBERED(prefix "texcoord"), NUMBERED(prefix "tangent"), \
    NUMBERED(prefix "binormal"), NUMBERED(prefix "tessfactor"), NUMBERED(prefix "positiont"), \
    NUMBERED(prefix "color"), NUMBERED(prefix "fog"), NUMBERED(prefix "depth"), NUMBERED(prefix "sample")}
/* clang-format on */

const char *attribute_name(uint32_t semantic)
{
    static const char names[USAGE_COUNT][MAX_USAGE_INDICES][sizeof "a_blendindices15"] = SEMANTIC_NAMES("a_");
    return names[semantic_usage(semantic)][semantic_index(semantic)];
}

static const char *varying_name(const struct port *port)
{
    static const char names[USAGE_COUNT][MAX_USAGE_INDICES][sizeof "v_blendindices15"] = SEMANTIC_NAMES("v_");
    static const char packed[2][MAX_INPUTS][16] = {NUMBERED("v_packed"), NUMBERED("v_flat_packed")};
    static const char flat_colors[MAX_USAGE_INDICES][16] = NUMBERED("v_flat_color");
    const uint32_t semantic = port->contents.semantics[0];
    const bool is_copy = port->role == PORT_FLAT_COPY;
    if (port->role == PORT_CLIP)
        return port->reg ? "v_clip1" : "v_clip0";
    if (is_packed(&port->contents))
        return packed[is_copy][port->reg];
    return is_copy ? flat_colors[semantic_index(semantic)] : names[semantic_usage(semantic)][semantic_index(semantic)];
}

/* The semantic at each location. Part of the binding layout that programs rely on: never move one. */
/* clang-format off */
static const uint8_t semantic_at[] = {
    [0]  = SEMANTIC(TEXCOORD, 0),  SEMANTIC(TEXCOORD, 1),  SEMANTIC(TEXCOORD, 2),  SEMANTIC(TEXCOORD, 3),
    [4]  = SEMANTIC(TEXCOORD, 4),  SEMANTIC(TEXCOORD, 5),  SEMANTIC(TEXCOORD, 6),  SEMANTIC(TEXCOORD, 7),
    [8]  = SEMANTIC(COLOR, 0),     SEMANTIC(COLOR, 1),     SEMANTIC(FOG, 0),       SEMANTIC(TEXCOORD, 8),
    [12] = SEMANTIC(TEXCOORD, 9),  SEMANTIC(NORMAL, 0),    SEMANTIC(TANGENT, 0),   SEMANTIC(BINORMAL, 0),
    [16] = FOR_FLAT_COLOR,         FOR_FLAT_COLOR,         FOR_CLIP_DISTANCES,     FOR_CLIP_DISTANCES,
    [20] = SEMANTIC(TEXCOORD, 10), SEMANTIC(TEXCOORD, 11), SEMANTIC(TEXCOORD, 12), SEMANTIC(TEXCOORD, 13),
    [24] = SEMANTIC(TEXCOORD, 14), SEMANTIC(TEXCOORD, 15), SEMANTIC(COLOR, 2),     SEMANTIC(COLOR, 3),
    [28] = SEMANTIC(NORMAL, 1),    SEMANTIC(POSITION, 1),  SEMANTIC(DEPTH, 0),
};
/* clang-format on */

static uint32_t fixed_location(const struct port *port)
{
    const uint32_t semantic = port->contents.semantics[0];
    const uint32_t index = semantic_index(semantic);
    if (port->role == PORT_CLIP)
        return FIRST_CLIP_LOCATION + port->reg;
    if (port->role == PORT_FLAT_COPY)
        return index < 2 ? FIRST_FLAT_LOCATION + index : FIRST_RARE_LOCATION + SEMANTIC_COUNT + index;
    if (semantic_usage(semantic) == D3DSH_USAGE_TEXCOORD && semantic_at[index] == semantic)
        return index;
    for (uint32_t location = FIRST_COLOR_LOCATION; location < COUNT_OF(semantic_at); location++) {
        if (semantic_at[location] == semantic)
            return location;
    }
    return FIRST_RARE_LOCATION + semantic;
}

/* Direct3D 9 samples colours at the centroid, even without _centroid. */
static enum ir_interpolation interpolation_of(const struct lowering *lowering, const struct port *port)
{
    bool has_color = semantic_usage(port->contents.semantics[0]) == D3DSH_USAGE_COLOR;
    for (uint32_t lane = 1; lane < 4 && is_packed(&port->contents); lane++)
        has_color |= semantic_usage(port->contents.semantics[lane]) == D3DSH_USAGE_COLOR;
    const bool is_baked_flat =
        has_flag(lowering, D3DSH_FLAT_SHADING) && !is_specialized(lowering, D3DSH_MODE_FLAT_SHADING);
    if (port->role == PORT_FLAT_COPY || (is_baked_flat && has_color && !is_packed(&port->contents)))
        return IR_FLAT;
    return has_color || port->contents.centroid ? IR_CENTROID : IR_SMOOTH;
}

/* `leaf` is the newest. Returns its symbol. */
static ALWAYS_INLINE struct ir_symbol *list_port(struct lowering *lowering, enum ir_op direction,
                                                 const struct port *port, ir_value leaf)
{
    struct port_list *list = direction == IR_INPUT ? &lowering->input_ports : &lowering->output_ports;
    ARENA_RESERVE(lowering->ir.arena, list->items, list->count, list->capacity);
    struct port *listed = &list->items[list->count++];
    *listed = *port;
    listed->leaf = leaf;
    return &lowering->ir.symbols[lowering->ir.symbol_count - 1];
}

ir_value add_builtin_output(struct lowering *lowering, enum ir_builtin builtin, struct port port)
{
    return list_port(lowering, IR_OUTPUT, &port, ir_builtin(&lowering->ir, builtin))->leaf;
}

ir_value add_port(struct lowering *lowering, enum ir_op direction, struct port port, const char *name,
                  uint32_t location)
{
    enum ir_kind kind = IR_FLOAT;
    if (port.format == D3DSH_INPUT_UINT || port.format == D3DSH_INPUT_SINT)
        kind = port.format == D3DSH_INPUT_UINT ? IR_UINT : IR_INT;
    const ir_value leaf = ir_interface(&lowering->ir, direction, ir_named(name), kind, 4);
    list_port(lowering, direction, &port, leaf)->location = location;
    return leaf;
}

ir_value add_varying(struct lowering *lowering, enum ir_op direction, struct port port)
{
    const ir_value leaf = ir_interface(&lowering->ir, direction, ir_named(varying_name(&port)), IR_FLOAT, 4);
    struct ir_symbol *symbol = list_port(lowering, direction, &port, leaf);
    symbol->location = fixed_location(&port);
    symbol->interpolation = (uint8_t)interpolation_of(lowering, &port);
    return leaf;
}

void number_varyings(struct lowering *pixel)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < pixel->input_ports.count; i++) {
        const struct port *port = &pixel->input_ports.items[i];
        if (port_is_used(pixel, port))
            port_symbol(pixel, port)->location = count++;
    }
    if (count > MOST_LINKED_VARYINGS && is_for_host(pixel))
        report_error(pixel->diagnostics, NO_POSITION, "the pair needs %u varyings, but the limit is %d", count,
                     MOST_LINKED_VARYINGS);
}

static void check_fixed_location(struct lowering *lowering, const struct port *port, uint32_t location)
{
    const uint32_t semantic = port->contents.semantics[0];
    const char *usage = d3dsh_usage_name(semantic_usage(semantic));
    if (location >= FIRST_RARE_LOCATION)
        report_warning(lowering->diagnostics, NO_POSITION,
                       "%s%u is at location %u, which no device has, so this shader cannot work alone; translate both "
                       "shaders as a pair, or pass the value as a texcoord",
                       usage, semantic_index(semantic), location);
    else if (port->role == PORT_PLAIN)
        report_warning(lowering->diagnostics, NO_POSITION,
                       "%s%u is at location %u, which a device need not have; translate both shaders as a pair", usage,
                       semantic_index(semantic), location);
    else
        report_warning(lowering->diagnostics, NO_POSITION,
                       "%s at location %u, which a device need not have; translate both shaders as a pair",
                       port->role == PORT_CLIP ? "clipping by discard puts distances"
                                               : "specialised flat shading puts a copy of a colour",
                       location);
}

/* A lone vertex shader cannot know which of its outputs a pixel shader reads at the centroid. */
static void check_centroid(struct lowering *lowering, const struct port *port)
{
    const uint32_t semantic = port->contents.semantics[0];
    if (port->contents.centroid && semantic_usage(semantic) != D3DSH_USAGE_COLOR)
        report_warning(lowering->diagnostics, NO_POSITION,
                       "%s%u is centroid, but a lone vertex shader's is not, and in this version of GLSL the two may "
                       "not link; translate both shaders as a pair",
                       d3dsh_usage_name(semantic_usage(semantic)), semantic_index(semantic));
}

/* Of the varyings and built-ins in use. */
static uint32_t count_components(const struct lowering *lowering)
{
    const struct ir_module *ir = &lowering->ir;
    const enum ir_op direction = lowering->is_pixel ? IR_INPUT : IR_OUTPUT;
    uint32_t components = 0;
    for (ir_value leaf = ir->used_leaves[direction]; leaf; leaf = ir_next_used(ir, leaf))
        components += ir_lanes(leaf);
    return components;
}

void check_varyings(struct lowering *lowering)
{
    const struct port_list *list = lowering->is_pixel ? &lowering->input_ports : &lowering->output_ports;
    if (!is_for_host(lowering))
        return;
    for (uint32_t i = 0; i < list->count && !lowering->in_pair; i++) {
        const struct port *port = &list->items[i];
        const uint32_t location = port_symbol(lowering, port)->location;
        if (!port_is_used(lowering, port) || location == D3DSH_NONE)
            continue;
        if (!lowering->target->states_layout)
            check_centroid(lowering, port);
        else if (location >= GUARANTEED_LOCATIONS)
            check_fixed_location(lowering, port, location);
    }
    const bool may_have_too_many =
        lowering->target->states_layout && 4 * list->count + MOST_UNLISTED_COMPONENTS > GUARANTEED_COMPONENTS;
    const uint32_t components = may_have_too_many ? count_components(lowering) : 0;
    if (components > GUARANTEED_COMPONENTS)
        report_warning(lowering->diagnostics, NO_POSITION,
                       "the %s take %u components with the built-in ones, but a device need not have more than %d%s",
                       lowering->is_pixel ? "inputs" : "outputs", components, GUARANTEED_COMPONENTS,
                       lowering->in_pair ? "" : "; translate both shaders as a pair");
}
