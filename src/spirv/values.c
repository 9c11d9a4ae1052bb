/* Finds the result that holds each lane of a value, and writes the nodes that it comes from. */
#include "spirv/lanes.h"
#include "spirv/operations.h"

/* ---- Nodes ------------------------------------------------------------------------------------------------- */

static void find_lanes(struct spirv_writer *writer, ir_value value, lane_source sources[4]);

static NEVER_INLINE uint32_t compose(struct spirv_writer *writer, const struct ir_node *node)
{
    lane_source sources[4];
    lane_source part[4] = {0};
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (lane < node->lanes)
            find_lanes(writer, node->operands[lane], part);
        sources[lane] = part[0];
    }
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
    return pick_lanes(writer, node->kind, first_lane_of(id, node->lanes), value);
}

/* ---- Leaves ------------------------------------------------------------------------------------------------ */

static inline uint32_t pointer_to_uniform(struct spirv_writer *writer, const struct ir_node *leaf)
{
    const struct ir_field *field = &writer->ir->fields[leaf->detail];
    uint32_t *element = &writer->pointers[leaf->symbol];
    if (!*element && field->is_array)
        *element = index_constant(writer, leaf->operands[0]);
    return compute_some(writer, SPV_ACCESS_CHAIN, writer->element_pointers[leaf->kind],
                        WORDS(writer->block_pointers[field->block], writer->members[leaf->detail], *element),
                        2 + (uint32_t)field->is_array);
}

static ALWAYS_INLINE uint32_t load_leaf(struct spirv_writer *writer, ir_value value, const struct ir_node *leaf)
{
    assert(writer->loaded_count < writer->ir->symbol_count);
    writer->loaded[writer->loaded_count++] = value;
    if (leaf->op == IR_UNIFORM) {
        const uint32_t pointer = pointer_to_uniform(writer, leaf);
        const uint32_t id = compute(writer, SPV_LOAD, type_of(writer, leaf->kind, 4), WORDS(pointer));
        name_leaf(writer, id, leaf);
        return id;
    }
    const uint32_t id = compute(writer, SPV_LOAD, port_type(writer, leaf), WORDS(writer->pointers[leaf->symbol]));
    return leaf->lanes == 2 ? padded(writer, IR_FLOAT, id) : id;
}

static ALWAYS_INLINE void look_in_variable(const struct spirv_writer *writer, const struct ir_node *variable,
                                           ir_value value, lane_source sources[4])
{
    const lane_source *lanes = writer->variables[variable->detail].lanes;
    UNROLLED
    for (uint32_t lane = 0; lane < 4; lane++)
        sources[lane] = lanes[ir_source_lane(value, lane)];
}

/* Finds where each lane of the value is, and sets all four sources. It may load or compute, but never shuffles. */
static void find_lanes(struct spirv_writer *writer, ir_value value, lane_source sources[4])
{
    const struct ir_node *node = ir_node_in(writer->nodes, value);
    if (node->op == IR_VARIABLE) {
        look_in_variable(writer, node, value, sources);
        if (!sources[0] || !sources[1] || !sources[2] || !sources[3]) {
            load_variable(writer, node);
            look_in_variable(writer, node, value, sources);
        }
        return;
    }
    const struct ir_node *constant = ir_constant_of(writer->ir, node);
    lane_source first = 0;
    if (constant) {
        first = first_lane_of(constant_lanes(writer, constant, value), ir_lanes(value));
        value = ir_whole(0, ir_lanes(value));
    } else {
        first = first_lane_of(read_value(writer, whole_of(value, node)), node->lanes);
    }
    UNROLLED
    for (uint32_t lane = 0; lane < 4; lane++)
        sources[lane] = first + ir_source_lane(value, lane);
}

static NEVER_INLINE uint32_t read_scattered(struct spirv_writer *writer, ir_value value, struct ir_node *variable)
{
    lane_source sources[4];
    find_lanes(writer, value, sources);
    return note_result(variable, value, gather(writer, variable->kind, sources, ir_lanes(value)));
}

static ALWAYS_INLINE uint32_t read_variable(struct spirv_writer *writer, ir_value value, struct ir_node *variable)
{
    const lane_source first = writer->variables[variable->detail].lanes[ir_source_lane(value, 0)];
    if (UNLIKELY(!first))
        return read_scattered(writer, value, variable);
    if (ir_is_splat(value))
        return pick_lanes(writer, variable->kind, first, ir_copies_of(lane_of(first), ir_lanes(value)));
    lane_source sources[4];
    look_in_variable(writer, variable, value, sources);
    if (!are_one_result(sources))
        return read_scattered(writer, value, variable);
    return pick_lanes(writer, variable->kind, first, pattern_of(sources, ir_lanes(value)));
}

static NEVER_INLINE uint32_t read_unloaded(struct spirv_writer *writer, ir_value value, struct ir_node *leaf)
{
    const uint32_t id = note_result(leaf, whole_of(value, leaf), load_leaf(writer, value, leaf));
    return pick_lanes(writer, leaf->kind, first_lane_of(id, leaf->lanes), value);
}

static NEVER_INLINE uint32_t read_constant(struct spirv_writer *writer, ir_value value, struct ir_node *leaf)
{
    return note_result(leaf, value, constant_lanes(writer, ir_constant_of(writer->ir, leaf), value));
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
    return id ? pick_lanes(writer, node->kind, first_lane_of(id, node->lanes), value)
              : read_unloaded(writer, value, node);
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

/* For each mask: all bits for the lanes that a store leaves alone, and which of a vector's lanes each of the others
 * gets. */
struct placement {
    uint32_t kept[4];
    uint32_t places[4];
};

/* clang-format off */
#define BIT(mask, lane) ((mask) >> (lane) & 1U)
#define PLACEMENT(m) {{BIT(m, 0) - 1, BIT(m, 1) - 1, BIT(m, 2) - 1, BIT(m, 3) - 1}, \
                      {0, BIT(m, 0), BIT(m, 0) + BIT(m, 1), BIT(m, 0) + BIT(m, 1) + BIT(m, 2)}}
#define PLACEMENTS(first) PLACEMENT(first), PLACEMENT((first) + 1), PLACEMENT((first) + 2), PLACEMENT((first) + 3)
/* clang-format on */

/* The usual store: of all lanes of an operation, or of copies of its one lane. */
static ALWAYS_INLINE void store_result(struct spirv_writer *writer, ir_value target, uint32_t id, uint32_t lanes)
{
    static const struct placement placements[16] = {PLACEMENTS(0), PLACEMENTS(4), PLACEMENTS(8), PLACEMENTS(12)};
    struct ir_node *variable = ir_node_in(writer->nodes, target);
    struct variable_state *state = &writer->variables[variable->detail];
    const uint32_t is_vector = lanes > 1;
    const uint32_t mask = ir_source_mask(target);
    const uint32_t *kept = placements[mask].kept;
    const uint32_t *places = placements[mask * is_vector].places;
    const lane_source first = first_lane_of(id, lanes);
    lane_source sources[4];
    for (uint32_t lane = 0; lane < 4; lane++)
        sources[lane] = (state->lanes[lane] & kept[lane]) | ((first + places[lane]) & ~kept[lane]);
    memcpy(state->lanes, sources, sizeof sources);
    state->dirty = true;
    /* Copies of a scalar are noted as the first of them. */
    note_result(variable, ir_masked(target, (1U << lanes) - 1), id);
}

const struct ir_statement *write_stores(struct spirv_writer *writer, const struct ir_statement *first,
                                        const struct ir_statement *end)
{
    const struct ir_statement *store = first;
    for (; store != end && store->action == IR_STORE; store++) {
        const struct ir_node *node = ir_node_in(writer->nodes, store->value);
        if (LIKELY(!ir_is_leaf(node) && (ir_is_whole(store->value, node->lanes) | (node->lanes == 1))))
            store_result(writer, store->target, write_node(writer, node), node->lanes);
        else
            store_lanes(writer, store->target, store->value);
    }
    return store;
}
