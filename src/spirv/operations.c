#include "spirv/operations.h"

#include "spirv/lanes.h"

enum { EXTENDED_SHIFT = 8, NEEDS_MORE = 0 };

#define EXTENDED(op) (SPV_EXT_INST | (op) << EXTENDED_SHIFT)

/* The one instruction that a simple operation on floats or bools is, if it is one. */
static inline uint32_t instruction_of(enum ir_op op)
{
    switch (op) {
    case IR_NEGATE:
        return SPV_F_NEGATE;
    case IR_ABS:
        return EXTENDED(STD_F_ABS);
    case IR_FLOOR:
        return EXTENDED(STD_FLOOR);
    case IR_FRACT:
        return EXTENDED(STD_FRACT);
    case IR_ROUND_EVEN:
        return EXTENDED(STD_ROUND_EVEN);
    case IR_EXP2:
        return EXTENDED(STD_EXP2);
    case IR_LOG2:
        return EXTENDED(STD_LOG2);
    case IR_INVERSE_SQRT:
        return EXTENDED(STD_INVERSE_SQRT);
    case IR_SIN:
        return EXTENDED(STD_SIN);
    case IR_COS:
        return EXTENDED(STD_COS);
    case IR_DDX:
        return SPV_DPDX;
    case IR_DDY:
        return SPV_DPDY;
    case IR_NOT:
        return SPV_LOGICAL_NOT;
    case IR_ADD:
        return SPV_F_ADD;
    case IR_SUB:
        return SPV_F_SUB;
    case IR_MUL:
        return SPV_F_MUL;
    case IR_DIV:
        return SPV_F_DIV;
    case IR_MIN:
        return EXTENDED(STD_N_MIN);
    case IR_MAX:
        return EXTENDED(STD_N_MAX);
    case IR_AND:
        return SPV_LOGICAL_AND;
    case IR_OR:
        return SPV_LOGICAL_OR;
    case IR_GREATER:
        return SPV_F_ORD_GREATER_THAN;
    case IR_GREATER_EQUAL:
        return SPV_F_ORD_GREATER_THAN_EQUAL;
    case IR_LESS:
        return SPV_F_ORD_LESS_THAN;
    case IR_LESS_EQUAL:
        return SPV_F_ORD_LESS_THAN_EQUAL;
    case IR_DOT:
    case IR_SATURATE:
    case IR_TO_FLOAT:
    case IR_TO_INT:
    case IR_BIT_AND:
    case IR_EQUAL:
    case IR_NOT_EQUAL:
    case IR_ANY:
    case IR_CLAMP:
    case IR_SELECT:
    case IR_SELECT_ABOVE:
    case IR_COMPOSE:
    case IR_LOOKUP:
    case IR_SAMPLE:
    case IR_SAMPLE_BIAS:
    case IR_SAMPLE_LEVEL:
    case IR_SAMPLE_GRADIENT:
    case IR_GATHER:
    case IR_TEXTURE_SIZE:
    case IR_CONSTANT:
    case IR_UNIFORM:
    case IR_SPECIALIZED:
    case IR_INPUT:
    case IR_OUTPUT:
    case IR_LET:
    case IR_VARIABLE:
        return NEEDS_MORE;
    }
    UNREACHABLE("not an operation");
}

/* Clamps a float to [0, 1], or makes 0 or 1 of a bool. */
static uint32_t write_unit(struct spirv_writer *writer, const struct ir_node *node, uint32_t type, uint32_t operand)
{
    const uint32_t zero = zero_of(writer, node->lanes);
    const uint32_t one = float_constant(writer, node->lanes, IR_BITS_OF_ONE);
    if (node->op == IR_SATURATE)
        return compute(writer, SPV_EXT_INST, type, WORDS(ID_STD_450, STD_N_CLAMP, operand, zero, one));
    return compute(writer, SPV_SELECT, type, WORDS(operand, one, zero));
}

/* The lanes past the value's must not count, so they repeat its last. */
static uint32_t write_any(struct spirv_writer *writer, const struct ir_node *node, uint32_t type, uint32_t truths)
{
    const ir_value repeating = ir_all_four(ir_whole(0, ir_lanes(node->operands[0])));
    return compute(writer, SPV_ANY, type, WORDS(pick_lanes(writer, IR_BOOL, first_lane_of(truths, 4), repeating)));
}

static NEVER_INLINE uint32_t write_by_kind(struct spirv_writer *writer, const struct ir_node *node, uint32_t a,
                                           uint32_t b)
{
    const uint32_t type = type_of(writer, node->kind, node->lanes);
    const uint32_t taken = ir_node_in(writer->nodes, node->operands[0])->kind;
    switch (node->op) {
    case IR_SATURATE:
        return write_unit(writer, node, type, a);
    case IR_TO_FLOAT:
        if (taken == IR_BOOL)
            return write_unit(writer, node, type, a);
        return compute(writer, taken == IR_INT ? SPV_CONVERT_S_TO_F : SPV_CONVERT_U_TO_F, type, WORDS(a));
    case IR_TO_INT:
        return compute(writer, SPV_CONVERT_F_TO_S, type, WORDS(a));
    case IR_ADD:
        return compute(writer, SPV_I_ADD, type, WORDS(a, b));
    case IR_BIT_AND:
        return compute(writer, SPV_BITWISE_AND, type, WORDS(a, b));
    case IR_EQUAL:
        return compute(writer, taken == IR_INT ? SPV_I_EQUAL : SPV_F_ORD_EQUAL, type, WORDS(a, b));
    case IR_NOT_EQUAL:
        return compute(writer, taken == IR_INT ? SPV_I_NOT_EQUAL : SPV_F_UNORD_NOT_EQUAL, type, WORDS(a, b));
    default:
        assert(node->op == IR_ANY);
        return write_any(writer, node, type, a);
    }
}

static NEVER_INLINE uint32_t write_extended(struct spirv_writer *writer, const struct ir_node *node, uint32_t a,
                                            uint32_t b, uint32_t extended)
{
    return compute_some(writer, SPV_EXT_INST, float_type(node->lanes), WORDS(ID_STD_450, extended, a, b), b ? 4 : 3);
}

static inline bool can_be_fused(const struct ir_node *node)
{
    return node->op == IR_ADD || node->op == IR_SUB || node->op == IR_MUL;
}

static NEVER_INLINE uint32_t write_by_table(struct spirv_writer *writer, const struct ir_node *node, uint32_t a,
                                            uint32_t b)
{
    const uint32_t instruction = instruction_of((enum ir_op)node->op);
    if (UNLIKELY(instruction == NEEDS_MORE || node->kind == IR_INT))
        return write_by_kind(writer, node, a, b);
    if (instruction >> EXTENDED_SHIFT)
        return write_extended(writer, node, a, b, instruction >> EXTENDED_SHIFT);
    const uint32_t type = type_of(writer, node->kind, node->lanes);
    const uint32_t id = compute_some(writer, (enum spv_op)instruction, type, WORDS(a, b), b ? 2 : 1);
    return UNLIKELY(node->usage & IR_PRECISE) && can_be_fused(node) ? unfused(writer, id) : id;
}

/* Inline, since the first two cases are most of all operations. */
INLINE_ACROSS_FILES uint32_t write_simple_operation(struct spirv_writer *writer, const struct ir_node *node, uint32_t a,
                                                    uint32_t b)
{
    if ((node->op == IR_MUL && node->detail != IR_GUARD_NONE) || node->op == IR_DOT)
        return write_product(writer, node, a, b);
    if (node->op == IR_ADD && node->kind == IR_FLOAT && !(node->usage & IR_PRECISE))
        return compute(writer, SPV_F_ADD, float_type(node->lanes), WORDS(a, b));
    return write_by_table(writer, node, a, b);
}

static NEVER_INLINE uint32_t write_choice_or_lookup(struct spirv_writer *writer, const struct ir_node *node)
{
    const uint32_t a = read_value(writer, node->operands[0]);
    const uint32_t b = read_value(writer, node->operands[1]);
    const uint32_t c = read_value(writer, node->operands[2]);
    const uint32_t type = type_of(writer, node->kind, node->lanes);
    reserve_code(writer);
    if (node->op == IR_SELECT)
        return compute(writer, SPV_SELECT, type, WORDS(a, b, c));
    if (node->op == IR_LOOKUP)
        return write_lookup(writer, type, a);
    if (node->op == IR_CLAMP)
        return compute(writer, SPV_EXT_INST, type,
                       WORDS(ID_STD_450, node->kind == IR_INT ? STD_S_CLAMP : STD_N_CLAMP, a, b, c));
    assert(node->op == IR_SELECT_ABOVE);
    const uint32_t d = read_value(writer, node->operands[3]);
    reserve_code(writer);
    const uint32_t above = compute(writer, SPV_F_ORD_GREATER_THAN, type_of(writer, IR_BOOL, node->lanes), WORDS(a, b));
    return compute(writer, SPV_SELECT, type, WORDS(above, c, d));
}

uint32_t write_other_operation(struct spirv_writer *writer, const struct ir_node *node)
{
    return ir_shape_of(node) == IR_TEXTURE ? write_texture_operation(writer, node)
                                           : write_choice_or_lookup(writer, node);
}
