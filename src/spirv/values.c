/* Finds the result that holds each lane of a value, and writes the nodes that it comes from. */
#include "spirv/lanes.h"
#include "spirv/operations.h"

/* ---- Nodes ------------------------------------------------------------------------------------------------- */

static lane_source find_lane(struct spirv_writer *writer, ir_value lane);

static NEVER_INLINE uint32_t compose(struct spirv_writer *writer, const struct ir_node *node)
{
    lane_source sources[4];
    sources[0] = find_lane(writer, node->operands[0]);
    for (uint32_t lane = 1; lane < 4; lane++)
        sources[lane] = lane < node->lanes ? find_lane(writer, node->operands[lane]) : sources[lane - 1];
    return gather(writer, node->kind, sources, node->lanes);
}

/* Reads the operands of a node that is not a leaf, and writes its operation. */
static ALWAYS_INLINE uint32_t write_node(struct spirv_writer *writer, const struct ir_node *node)
{
    reserve_code(writer);
    if (UNLIKELY(!ir_is_simple(node)))
        return node->op == IR_COMPOSE ? compose(writer, node) : write_other_operation(writer, node);
    const uint32_t a = read_value(writer, node->operands[0]);
    const uint32_t b = read_value(writer, node->operands[1]);
    reserve_code(writer);
    return write_simple_operation(writer, node, a, b);
}

static inline ir_value whole_of(ir_value value, const struct ir_node *node)
{
    return ir_whole(ir_index(value), node->lanes);
}

static NEVER_INLINE uint32_t read_operation(struct spirv_writer *writer, ir_value value, struct ir_node *node)
{
    const uint32_t id = write_node(writer, node);
    if (UNLIKELY(node->shared))
        note_result(node, whole_of(value, node), id);
    return pick_from(writer, node, id, value);
}

/* ---- Leaves ------------------------------------------------------------------------------------------------ */

static COLD uint32_t name_and_pick(struct spirv_writer *writer, const struct ir_node *leaf, uint32_t id, ir_value value)
{
    emit_leaf_name(writer, id, leaf);
    return pick_from(writer, leaf, id, value);
}

static NEVER_INLINE uint32_t load_uniform(struct spirv_writer *writer, ir_value value, struct ir_node *leaf)
{
    assert(leaf->op == IR_UNIFORM);
    const struct field_access *field = &writer->fields[leaf->detail];
    const uint32_t pointer = compute_some(writer, SPV_ACCESS_CHAIN, field->pointer_type,
                                          WORDS(field->block, field->member, leaf->address), leaf->address ? 3 : 2);
    const uint32_t id = compute(writer, SPV_LOAD, field->type, WORDS(pointer));
    assert(writer->loaded_count < writer->ir->symbol_count);
    writer->loaded[writer->loaded_count++] = value;
    note_result(leaf, ir_whole(ir_index(value), 4), id);
    return UNLIKELY(writer->debug_names) ? name_and_pick(writer, leaf, id, value) : pick_from(writer, leaf, id, value);
}

static ALWAYS_INLINE void look_in_variable(const struct spirv_writer *writer, const struct ir_node *variable,
                                           ir_value value, lane_source sources[4])
{
    const lane_source *lanes = writer->variables[variable->detail].lanes;
    UNROLLED
    for (uint32_t lane = 0; lane < 4; lane++)
        sources[lane] = lanes[ir_source_lane(value, lane)];
}

/* Finds where a single lane is. Like the next, it may load or compute, but never shuffles. */
static lane_source find_lane(struct spirv_writer *writer, ir_value lane)
{
    struct ir_node *node = ir_node_in(writer->nodes, lane);
    if (node->op == IR_VARIABLE) {
        const lane_source *source = &writer->variables[node->detail].lanes[ir_source_lane(lane, 0)];
        if (!*source)
            load_variable(writer, node);
        return *source;
    }
    if (ir_is_constant(node))
        return first_lane_of(read_value(writer, lane), 1);
    return first_lane_of(read_value(writer, whole_of(lane, node)), node->lanes) + ir_source_lane(lane, 0);
}

/* Finds where each lane of the value is, and sets all four sources. */
static ALWAYS_INLINE void find_lanes(struct spirv_writer *writer, ir_value value, lane_source sources[4])
{
    struct ir_node *node = ir_node_in(writer->nodes, value);
    if (node->op == IR_VARIABLE) {
        look_in_variable(writer, node, value, sources);
        if (UNLIKELY(!sources[0] || !sources[1] || !sources[2] || !sources[3])) {
            load_variable(writer, node);
            look_in_variable(writer, node, value, sources);
        }
        return;
    }
    lane_source first = 0;
    if (ir_is_constant(node)) {
        first = first_lane_of(read_value(writer, value), ir_lanes(value));
        value = ir_whole(0, ir_lanes(value));
    } else {
        first = first_lane_of(read_value(writer, whole_of(value, node)), node->lanes);
    }
    UNROLLED
    for (uint32_t lane = 0; lane < 4; lane++)
        sources[lane] = first + ir_source_lane(value, lane);
}

static NEVER_INLINE uint32_t read_after_loading(struct spirv_writer *writer, ir_value value, struct ir_node *variable)
{
    load_variable(writer, variable);
    return read_anew(writer, value, variable);
}

static NEVER_INLINE uint32_t read_scattered(struct spirv_writer *writer, ir_value value, struct ir_node *variable)
{
    lane_source sources[4];
    look_in_variable(writer, variable, value, sources);
    if (UNLIKELY(!sources[1] || !sources[2] || !sources[3]))
        return read_after_loading(writer, value, variable);
    return note_result(variable, value, gather_several(writer, variable->kind, sources, ir_lanes(value)));
}

static NEVER_INLINE uint32_t read_several(struct spirv_writer *writer, ir_value value, struct ir_node *variable)
{
    lane_source sources[4];
    look_in_variable(writer, variable, value, sources);
    if (!are_one_result(sources))
        return read_scattered(writer, value, variable);
    return pick_lanes(writer, variable->kind, sources[0], pattern_of(sources, ir_lanes(value)));
}

static ALWAYS_INLINE uint32_t read_variable(struct spirv_writer *writer, ir_value value, struct ir_node *variable)
{
    const lane_source first = writer->variables[variable->detail].lanes[ir_source_lane(value, 0)];
    if (UNLIKELY(!first))
        return read_after_loading(writer, value, variable);
    if (!ir_is_splat(value))
        return read_several(writer, value, variable);
    if (ir_lanes(value) == 1 && (first & SOURCE_IS_SCALAR))
        return id_of(first);
    return move_lanes(writer, variable->kind, first, ir_copies_of(lane_of(first), ir_lanes(value)));
}

NEVER_INLINE uint32_t read_anew(struct spirv_writer *writer, ir_value value, struct ir_node *node)
{
    if (node->op == IR_VARIABLE)
        return read_variable(writer, value, node);
    const uint32_t id = node->notes[NOTED_ID];
    if (!ir_is_leaf(node) && !id)
        return read_operation(writer, value, node);
    if (ir_is_constant(node))
        return read_constant(writer, value, node);
    return id ? pick_from(writer, node, id, value) : load_uniform(writer, value, node);
}

/* ---- Stores ------------------------------------------------------------------------------------------------ */

NEVER_INLINE void store_lanes(struct spirv_writer *writer, ir_value target, ir_value value)
{
    struct ir_node *variable = ir_node_in(writer->nodes, target);
    struct variable_state *state = &writer->variables[variable->detail];
    lane_source sources[4];
    reserve_code(writer);
    find_lanes(writer, value, sources);
    UNROLLED
    for (uint32_t lane = 0; lane < 4; lane++)
        state->lanes[ir_source_lane(target, lane)] = sources[lane];
    state->dirty = true;
    note_result(variable, IR_NONE, 0);
}

/* For each mask: all bits for the lanes that a store leaves alone, and where in its result each of the others lies. */
struct placement {
    _Alignas(16) uint32_t kept[4];
    uint32_t places[4];
};

/* clang-format off */
#define BIT(mask, lane) ((mask) >> (lane) & 1U)
#define PLACE(m, lane) ((m) == 1 << (lane) ? SOURCE_IS_SCALAR : BIT(m, 0) * ((lane) > 0) + BIT(m, 1) * ((lane) > 1) + BIT(m, 2) * ((lane) > 2))
#define PLACEMENT(m) {{BIT(m, 0) - 1, BIT(m, 1) - 1, BIT(m, 2) - 1, BIT(m, 3) - 1}, \
                      {PLACE(m, 0), PLACE(m, 1), PLACE(m, 2), PLACE(m, 3)}}
#define PLACEMENTS(first) PLACEMENT(first), PLACEMENT((first) + 1), PLACEMENT((first) + 2), PLACEMENT((first) + 3)
/* clang-format on */

/* The usual store: of a scalar into one lane, or of a vector's first lanes into several. */
static ALWAYS_INLINE void store_result(struct spirv_writer *writer, ir_value target, uint32_t id)
{
    static const struct placement placements[16] = {PLACEMENTS(0), PLACEMENTS(4), PLACEMENTS(8), PLACEMENTS(12)};
    struct ir_node *variable = ir_node_in(writer->nodes, target);
    struct variable_state *state = &writer->variables[variable->detail];
    const struct placement *placement = &placements[ir_source_mask(target)];
    for (uint32_t lane = 0; lane < 4; lane++) {
        const lane_source stored = first_lane_of(id, 4) + placement->places[lane];
        state->lanes[lane] = (state->lanes[lane] & placement->kept[lane]) | (stored & ~placement->kept[lane]);
    }
    state->dirty = true;
    note_result(variable, target, id);
}

const struct ir_statement *write_stores(struct spirv_writer *writer, const struct ir_statement *first,
                                        const struct ir_statement *end)
{
    const struct ir_statement *store = first;
    for (; store != end && store->action == IR_STORE; store++) {
        const struct ir_node *node = ir_node_in(writer->nodes, store->value);
        if (LIKELY(!ir_is_leaf(node) && serves(node->lanes, store->value)))
            store_result(writer, store->target, write_node(writer, node));
        else
            store_lanes(writer, store->target, store->value);
    }
    return store;
}
