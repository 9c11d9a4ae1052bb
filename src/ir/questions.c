/* Looks back at what has been built. */
#include "ir/build.h"
#include "ir/node.h"

enum { FURTHEST_STORE = 24, DEEPEST_SEARCH = 8 };

bool ir_is_literal_zero(const struct ir_module *ir, ir_value value, bool *is_negative)
{
    const bool negates = ir_node_of(ir, value)->op == IR_NEGATE;
    if (negates)
        value = ir_operand_of(ir, value, 0);
    const struct ir_node *constant = ir_constant_of(ir, ir_node_of(ir, value));
    if (!constant)
        return false;
    const uint32_t bits = constant->operands[ir_source_lane(value, 0)];
    *is_negative = (bits == IR_SIGN_BIT) != negates;
    return !(bits & ~IR_SIGN_BIT);
}

/* The bits of positive floats are in the order of their values. */
bool ir_is_literal_at_least(const struct ir_module *ir, ir_value value, float positive_bound)
{
    int32_t least = 0;
    memcpy(&least, &positive_bound, sizeof least);
    const struct ir_node *constant = ir_constant_of(ir, ir_node_of(ir, value));
    return constant && (int32_t)constant->operands[ir_source_lane(value, 0)] >= least;
}

bool ir_reads(const struct ir_module *ir, ir_value value, ir_value lanes)
{
    if (ir_index(value) == ir_index(lanes))
        return ir_source_mask(value) & ir_source_mask(lanes);
    const struct ir_node *node = ir_node_of(ir, value);
    bool reads = false;
    for (uint32_t i = 0; i < ir_operand_count(node) && !reads; i++)
        reads = ir_reads(ir, node->operands[i], lanes);
    return reads;
}

ir_value ir_look_through(const struct ir_module *ir, ir_value lane, uint32_t *before)
{
    const uint32_t wanted = 1U << ir_source_lane(lane, 0);
    const uint32_t first = *before > FURTHEST_STORE ? *before - FURTHEST_STORE : 0;
    const struct ir_statement *furthest = ir->statements + first;
    for (const struct ir_statement *store = ir->statements + *before;
         store != furthest && (--store)->action == IR_STORE;) {
        if (ir_index(store->target ^ lane) || !(ir_source_mask(store->target) & wanted))
            continue;
        uint32_t place = 0;
        while (ir_source_lane(store->target, place) != ir_source_lane(lane, 0))
            place++;
        *before = (uint32_t)(store - ir->statements);
        return ir_lane(store->value, place);
    }
    return IR_NONE;
}

bool ir_holds_literals(const struct ir_module *ir, ir_value value)
{
    if (ir_is_constant(ir_node_of(ir, value)))
        return true;
    for (uint32_t lane = 0; lane < ir_lanes(value); lane++) {
        uint32_t before = ir->statement_count;
        ir_value source = ir_lane(value, lane);
        for (uint32_t depth = 0; source && !ir_is_constant(ir_node_of(ir, source)); depth++) {
            const enum ir_op op = (enum ir_op)ir_node_of(ir, source)->op;
            if (depth == DEEPEST_SEARCH || (op != IR_NEGATE && op != IR_VARIABLE))
                return false;
            source = op == IR_NEGATE ? ir_operand_of(ir, source, 0) : ir_look_through(ir, source, &before);
        }
        if (!source)
            return false;
    }
    return true;
}

/* The most that a compiler's range analysis may find out about a float. */
enum proof { PROVES_NOTHING, PROVES_SIGN, PROVES_NONZERO };

static enum proof weaker(enum proof a, enum proof b)
{
    return a < b ? a : b;
}

static enum proof stronger(enum proof a, enum proof b)
{
    return a > b ? a : b;
}

struct proof_search {
    const struct ir_module *ir;
    uint32_t before; /* the statement that reads the value */
    uint32_t depth;
};

static enum proof best_proof(struct proof_search search, ir_value lane);

static enum proof operand_proof(struct proof_search search, ir_value lane, uint32_t index)
{
    return best_proof(search, ir_operand_of(search.ir, lane, index));
}

/* What cannot be followed counts as proved. */
static enum proof best_proof(struct proof_search search, ir_value lane)
{
    const struct ir_node *node = ir_node_of(search.ir, lane);
    const enum ir_op op = (enum ir_op)node->op;
    if (op == IR_UNIFORM || op == IR_INPUT || op == IR_LOOKUP || ir_shape_of(node) == IR_TEXTURE)
        return PROVES_NOTHING;
    if (op == IR_DOT || op == IR_INVERSE_SQRT || op == IR_FRACT)
        return PROVES_SIGN;
    if (++search.depth > DEEPEST_SEARCH)
        return PROVES_NONZERO;
    if (op == IR_LET)
        return best_proof(search, ir_swizzle(node->operands[0], lane));
    if (op == IR_VARIABLE) {
        const ir_value stored = ir_look_through(search.ir, lane, &search.before);
        return stored ? best_proof(search, stored) : PROVES_NONZERO;
    }
    if (op == IR_NEGATE || op == IR_DIV)
        return operand_proof(search, lane, op == IR_DIV);
    if (op == IR_ABS || op == IR_SATURATE)
        return stronger(PROVES_SIGN, operand_proof(search, lane, 0));
    if (op == IR_SELECT)
        return weaker(operand_proof(search, lane, 1), operand_proof(search, lane, 2));
    if (op != IR_ADD && op != IR_SUB && op != IR_MUL)
        return PROVES_NONZERO;
    const enum proof b = operand_proof(search, lane, 1);
    const enum proof a = b == PROVES_NOTHING ? PROVES_NOTHING : operand_proof(search, lane, 0);
    /* Any product may be a square. */
    if (op == IR_MUL)
        return stronger(PROVES_SIGN, weaker(a, b));
    return weaker(a, b) == PROVES_NOTHING ? PROVES_NOTHING : stronger(a, b);
}

bool ir_may_be_proved_nonzero(const struct ir_module *ir, ir_value lane)
{
    return best_proof((struct proof_search){ir, ir->statement_count, 0}, lane) == PROVES_NONZERO;
}
