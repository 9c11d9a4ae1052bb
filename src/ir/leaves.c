/* Starts a module, and builds its constants and named values. */
#include "base/limit.h"
#include "ir/build.h"
#include "ir/node.h"

enum { EXPONENT_SHIFT = 23, EXPONENT_BIAS = 127, EXPONENT_OF_INFINITY = 255 };

static_assert(LIMIT_OPERATIONS < 1 << (32 - IR_NODE_SHIFT), "a value must hold any index");

void ir_init(struct ir_module *ir, struct arena *arena, d3dsh_stage stage, uint32_t size_hint)
{
    /* Its w is not zero, and all its lanes are finite. */
    static const struct ir_node unit = {.op = IR_CONSTANT,
                                        .lanes = 4,
                                        .facts = (IR_NONZERO & 0x80) | IR_FINITE,
                                        .magnitude = 1,
                                        .operands = {0, 0, 0, IR_BITS_OF_ONE}};
    memset(ir, 0, offsetof(struct ir_module, fields));
    ir->arena = arena;
    ir->stage = stage;
    ir->origin = IR_NO_ORIGIN;
    ir->symbol_capacity = 96;
    ir->statement_capacity = size_hint + 24;
    ir->node_capacity = 3 * size_hint + 64;
    ir->symbols = ARENA_ARRAY(arena, struct ir_symbol, ir->symbol_capacity);
    ir->statements = ARENA_ARRAY(arena, struct ir_statement, ir->statement_capacity);
    ir->nodes = ARENA_ARRAY(arena, struct ir_node, ir->node_capacity);
    ir->nodes[IR_NONE] = (struct ir_node){.op = IR_CONSTANT, .lanes = 1};
    ir->nodes[IR_UNIT_NODE] = unit;
    ir->node_count = IR_UNIT_NODE + 1;
}

ir_value ir_grow_nodes(struct ir_module *ir, ir_value newest)
{
    if (ir->node_count > LIMIT_OPERATIONS)
        arena_refuse(ir->arena, PAST_OPERATIONS);
    const uint32_t capacity = 2 * ir->node_capacity < LIMIT_OPERATIONS ? 2 * ir->node_capacity : LIMIT_OPERATIONS + 1;
    ir->nodes = arena_grow(ir->arena, ir->nodes, ir->node_count * sizeof *ir->nodes, capacity * sizeof *ir->nodes);
    ir->node_capacity = capacity;
    return newest;
}

/* A denormal is finite, but may be flushed to zero. */
static inline void learn_floats(struct ir_node *node)
{
    uint32_t facts = 0;
    uint32_t largest = EXPONENT_BIAS - 1;
    UNROLLED
    for (uint32_t lane = 0; lane < 4; lane++) {
        const uint32_t exponent = node->operands[lane] >> EXPONENT_SHIFT & 0xFF;
        const uint32_t finite = exponent != EXPONENT_OF_INFINITY;
        facts |= (finite + 16U * (exponent != 0)) << lane;
        largest = finite * exponent > largest ? exponent : largest;
    }
    /* Floats above 2^127 get the largest magnitude too: any sum or product of it counts as an overflow. */
    const uint32_t magnitude = largest - EXPONENT_BIAS + 1;
    node->magnitude = (uint8_t)(magnitude < IR_LARGEST_MAGNITUDE ? magnitude : IR_LARGEST_MAGNITUDE);
    node->facts = (uint8_t)(facts & ((1U << node->lanes) - 1) * IR_BOTH_HALVES);
}

ir_value ir_constant(struct ir_module *ir, enum ir_kind kind, uint32_t lanes, const uint32_t *bits)
{
    struct ir_node *node = ir_start_node(ir, IR_CONSTANT, kind, lanes);
    UNROLLED
    for (uint32_t lane = 0; lane < 4; lane++)
        node->operands[lane] = lane < lanes ? bits[lane] : 0;
    if (kind == IR_FLOAT)
        learn_floats(node);
    return ir_finish_node(ir, lanes);
}

ir_value ir_clear_signs(struct ir_module *ir, const struct ir_node *constant, ir_value value, uint32_t largest)
{
    uint32_t bits[4] = {0};
    for (uint32_t lane = 0; lane < ir_lanes(value); lane++) {
        bits[lane] = constant->operands[ir_source_lane(value, lane)];
        if ((bits[lane] & ~IR_SIGN_BIT) <= largest)
            bits[lane] &= ~IR_SIGN_BIT;
    }
    return ir_constant(ir, IR_FLOAT, ir_lanes(value), bits);
}

ir_value ir_vector(struct ir_module *ir, float x, float y, float z, float w)
{
    uint32_t bits[4];
    memcpy(bits, (const float[4]){x, y, z, w}, sizeof bits);
    return ir_constant(ir, IR_FLOAT, 4, bits);
}

static ir_value plain_constant(struct ir_module *ir, enum ir_kind kind, uint32_t bits)
{
    ir_start_node(ir, IR_CONSTANT, kind, 1)->operands[0] = bits;
    return ir_finish_node(ir, 1);
}

ir_value ir_int(struct ir_module *ir, int32_t number)
{
    return plain_constant(ir, IR_INT, (uint32_t)number);
}

ir_value ir_bool(struct ir_module *ir, bool truth)
{
    return plain_constant(ir, IR_BOOL, truth);
}

static COLD ir_value finish_after_growing(struct ir_module *ir, uint32_t lanes)
{
    ir->symbols = arena_double(ir->arena, ir->symbols, &ir->symbol_capacity, sizeof *ir->symbols);
    return ir_finish_node(ir, lanes);
}

/* As with nodes, there is always room for one more symbol. */
static ALWAYS_INLINE ir_value finish_leaf(struct ir_module *ir, struct ir_node *leaf, enum ir_op list,
                                          struct ir_name name)
{
    const uint32_t lanes = leaf->lanes;
    const ir_value value = ir_whole(ir->node_count, lanes);
    leaf->link = ir->newest_leaves[list];
    ir->newest_leaves[list] = value;
    ir->symbols[leaf->symbol = ir->symbol_count++] = (struct ir_symbol){.name = name, .leaf = value};
    return UNLIKELY(ir->symbol_count == ir->symbol_capacity) ? finish_after_growing(ir, lanes)
                                                             : ir_finish_node(ir, lanes);
}

ir_value ir_uniform(struct ir_module *ir, uint32_t field, uint32_t element, struct ir_name name)
{
    assert(field < IR_MAX_FIELDS);
    struct ir_node *node = ir_start_node(ir, IR_UNIFORM, ir->fields[field].kind, 4);
    node->detail = (uint8_t)field;
    node->operands[0] = element;
    return finish_leaf(ir, node, IR_UNIFORM, name);
}

ir_value ir_specialized(struct ir_module *ir, struct ir_name name, uint32_t id, uint32_t default_value)
{
    struct ir_node *node = ir_start_node(ir, IR_SPECIALIZED, IR_INT, 1);
    node->detail = (uint8_t)id;
    node->operands[0] = default_value;
    return finish_leaf(ir, node, IR_SPECIALIZED, name);
}

ir_value ir_interface(struct ir_module *ir, enum ir_op op, struct ir_name name, enum ir_kind kind, uint32_t lanes)
{
    return finish_leaf(ir, ir_start_node(ir, op, kind, lanes), op, name);
}

static ir_value add_builtin_leaf(struct ir_module *ir, enum ir_builtin builtin, enum ir_op op, const char *name,
                                 enum ir_kind kind, uint32_t lanes)
{
    const ir_value leaf = ir_interface(ir, op, ir_named(name), kind, lanes);
    struct ir_symbol *symbol = ir_symbol_of(ir, ir_node_of(ir, leaf));
    symbol->builtin = (uint8_t)builtin;
    symbol->location = D3DSH_NONE;
    return leaf;
}

/* Built-ins go by GLSL's names everywhere: in reflection and in SPIR-V's debug names too. */
ir_value ir_builtin(struct ir_module *ir, enum ir_builtin builtin)
{
    switch (builtin) {
    case IR_BUILTIN_POSITION:
        return add_builtin_leaf(ir, builtin, IR_OUTPUT, "gl_Position", IR_FLOAT, 4);
    case IR_BUILTIN_POINT_SIZE:
        return add_builtin_leaf(ir, builtin, IR_OUTPUT, "gl_PointSize", IR_FLOAT, 1);
    case IR_BUILTIN_CLIP_DISTANCE:
        return add_builtin_leaf(ir, builtin, IR_OUTPUT, "gl_ClipDistance", IR_FLOAT, 1);
    case IR_BUILTIN_FRAG_COORD:
        return add_builtin_leaf(ir, builtin, IR_INPUT, "gl_FragCoord", IR_FLOAT, 4);
    case IR_BUILTIN_FRONT_FACING:
        return add_builtin_leaf(ir, builtin, IR_INPUT, "gl_FrontFacing", IR_BOOL, 1);
    case IR_BUILTIN_POINT_COORD:
        return add_builtin_leaf(ir, builtin, IR_INPUT, "gl_PointCoord", IR_FLOAT, 2);
    case IR_BUILTIN_FRAG_DEPTH:
        return add_builtin_leaf(ir, builtin, IR_OUTPUT, "gl_FragDepth", IR_FLOAT, 1);
    case IR_BUILTIN_NONE:
        break;
    }
    UNREACHABLE("not a built-in");
}

ir_value ir_let(struct ir_module *ir, struct ir_name name, ir_value value)
{
    const struct ir_node *source = ir_node_of(ir, value);
    if (source->op == IR_INPUT && !ir->shows_names && ir_is_whole(value, 4))
        return value;
    struct ir_node *node = ir_start_node(ir, IR_LET, source->kind, ir_lanes(value));
    node->operands[0] = value;
    if (source->op != IR_CONSTANT) {
        ir_set_magnitude(node, ir_magnitude(ir, value));
        return finish_leaf(ir, node, IR_LET, name);
    }
    assert(ir_is_whole(value, source->lanes));
    node->detail = true;
    node->facts = source->facts;
    node->magnitude = source->magnitude;
    return finish_leaf(ir, node, IR_CONSTANT, name);
}

ir_value ir_variable(struct ir_module *ir, struct ir_name name, ir_value initial)
{
    assert(ir->variable_count < IR_MAX_VARIABLES);
    struct ir_node *node = ir_start_node(ir, IR_VARIABLE, ir_node_of(ir, initial)->kind, ir_lanes(initial));
    node->detail = (uint8_t)ir->variable_count;
    node->operands[0] = initial;
    ir->variables[ir->variable_count++] = ir->node_count;
    return finish_leaf(ir, node, IR_VARIABLE, name);
}

ir_value ir_assume_finite(struct ir_module *ir, ir_value value, uint32_t magnitude)
{
    ir_set_magnitude(ir_node_of(ir, value), magnitude);
    return value;
}
