/* Writes products and dot products. With guards or in a fixed order one takes up to 16 instructions, so a form that
 * keeps coming back becomes a function. Drivers inline it, and the validator reads it only once. */
#include "spirv/lanes.h"

/* A function costs the validator about as much as this many guarded products. An ordered sum pays off at once. */
enum { PRODUCTS_WORTH_A_FUNCTION = 4 };

enum { SHAPE_SCALARS, SHAPE_VECTORS };

struct product_form {
    uint32_t lanes; /* of the factors */
    enum ir_guards guards;
    bool is_dot;
    bool is_precise;
    uint32_t safe_lanes; /* see IR_SAFE_LANES */
};

/* The shape of a dot product is its number of lanes. */
static inline uint32_t shape_of(bool is_dot, uint32_t lanes)
{
    return is_dot ? lanes : lanes > 1;
}

void start_products(struct spirv_writer *writer)
{
    UNROLLED
    for (uint32_t lanes = 1; lanes <= 4; lanes++) {
        writer->products_to_come[shape_of(false, lanes)] += (int32_t)writer->ir->guarded_products[0][lanes - 1];
        writer->products_to_come[shape_of(true, lanes)] += (int32_t)writer->ir->guarded_products[1][lanes - 1];
    }
}

/* Zero where `other` is zero. Drivers whose hardware has such a product recognise this form.
 * A vector that several products share is tested once. */
static uint32_t guard(struct spirv_writer *writer, uint32_t factor, uint32_t other, uint32_t lanes)
{
    struct memo *test = &writer->recent.zero_tests[other % FEW_MEMO_SLOTS];
    const uint32_t zero = zero_of(writer, lanes);
    if (test->key != other) {
        const uint32_t result = compute(writer, SPV_F_ORD_EQUAL, type_of(writer, IR_BOOL, lanes), WORDS(other, zero));
        *test = (struct memo){other, result};
    }
    return compute(writer, SPV_SELECT, type_of(writer, IR_FLOAT, lanes), WORDS(test->id, zero, factor));
}

/* Mesa turns the guard of a literal 1 into a conversion of its test, at a cost of four instructions. */
static uint32_t restore_lanes(struct spirv_writer *writer, struct product_form form, uint32_t guarded, uint32_t plain)
{
    uint32_t words[6] = {guarded, plain};
    for (uint32_t lane = 0; lane < 4; lane++)
        words[2 + lane] = form.safe_lanes >> lane & 1 ? 4 + lane : lane;
    return compute(writer, SPV_VECTOR_SHUFFLE, type_of(writer, IR_FLOAT, 4), words, 6);
}

static uint32_t write_ordered_sum(struct spirv_writer *writer, uint32_t vector, uint32_t lanes)
{
    const uint32_t type = type_of(writer, IR_FLOAT, 1);
    uint32_t sum = compute(writer, SPV_COMPOSITE_EXTRACT, type, WORDS(vector, 0));
    for (uint32_t lane = 1; lane < lanes; lane++) {
        const uint32_t term = compute(writer, SPV_COMPOSITE_EXTRACT, type, WORDS(vector, lane));
        sum = unfused(writer, compute(writer, SPV_F_ADD, type, WORDS(sum, term)));
    }
    return sum;
}

static NEVER_INLINE uint32_t spell_product(struct spirv_writer *writer, struct product_form form, uint32_t a,
                                           uint32_t b)
{
    const uint32_t first = form.guards != IR_GUARD_NONE ? guard(writer, a, b, form.lanes) : a;
    uint32_t second = form.guards == IR_GUARD_BOTH ? guard(writer, b, a, form.lanes) : b;
    if (form.safe_lanes)
        second = restore_lanes(writer, form, second, b);
    if (form.is_dot && !form.is_precise) {
        const uint32_t left = trimmed(writer, first, form.lanes);
        const uint32_t right = trimmed(writer, second, form.lanes);
        return compute(writer, SPV_DOT, type_of(writer, IR_FLOAT, 1), WORDS(left, right));
    }
    const uint32_t product = compute(writer, SPV_F_MUL, type_of(writer, IR_FLOAT, form.lanes), WORDS(first, second));
    if (form.is_precise)
        unfused(writer, product);
    return form.is_dot ? write_ordered_sum(writer, product, form.lanes) : product;
}

static inline uint32_t index_of_form(uint32_t shape, bool is_precise, bool is_guarded)
{
    return 4 * shape + 2U * is_precise + is_guarded;
}

static struct product_form form_at(uint32_t index)
{
    const uint32_t shape = index / 4;
    const uint32_t lanes = shape == SHAPE_SCALARS ? 1 : shape == SHAPE_VECTORS ? 4 : shape;
    return (struct product_form){lanes, index & 1 ? IR_GUARD_BOTH : IR_GUARD_NONE, shape > SHAPE_VECTORS, index & 2, 0};
}

static inline struct product_form form_of(const struct ir_node *node)
{
    const uint32_t hints = node->detail == IR_GUARD_BOTH ? node->hints : 0;
    return (struct product_form){ir_lanes(node->operands[0]), (enum ir_guards)node->detail, node->op == IR_DOT,
                                 (node->usage & IR_PRECISE) | (hints & IR_STAYS_WHOLE), hints & IR_SAFE_LANES};
}

static inline uint32_t call_product(struct spirv_writer *writer, const struct ir_node *node, uint32_t function,
                                    uint32_t a, uint32_t b)
{
    return compute(writer, SPV_FUNCTION_CALL, type_of(writer, IR_FLOAT, node->lanes), WORDS(function, a, b));
}

/* For a form that has no function yet. */
static NEVER_INLINE uint32_t write_new_product(struct spirv_writer *writer, const struct ir_node *node, uint32_t a,
                                               uint32_t b)
{
    const struct product_form form = form_of(node);
    const uint32_t shape = shape_of(form.is_dot, form.lanes);
    const bool is_guarded = form.guards == IR_GUARD_BOTH;
    const bool comes_back = is_guarded && writer->products_to_come[shape] + 1 >= PRODUCTS_WORTH_A_FUNCTION;
    if (form.guards == IR_GUARD_FIRST || form.safe_lanes || !(comes_back || (form.is_dot && form.is_precise)))
        return spell_product(writer, form, a, b);
    const uint32_t index = index_of_form(shape, form.is_precise, is_guarded);
    if (!writer->product_functions[index])
        writer->product_functions[index] = writer->next_id++;
    writer->called_products |= 1U << index;
    return call_product(writer, node, writer->product_functions[index], a, b);
}

NEVER_INLINE uint32_t write_product(struct spirv_writer *writer, const struct ir_node *node, uint32_t a, uint32_t b)
{
    if (node->detail == IR_GUARD_BOTH) {
        const struct product_form form = form_of(node);
        const uint32_t shape = shape_of(form.is_dot, form.lanes);
        const uint32_t function = writer->product_functions[index_of_form(shape, form.is_precise, true)];
        writer->products_to_come[shape]--;
        if (function && !form.safe_lanes)
            return call_product(writer, node, function, a, b);
    } else if (node->op == IR_MUL && node->detail == IR_GUARD_NONE && !(node->usage & IR_PRECISE)) {
        return compute(writer, SPV_F_MUL, type_of(writer, IR_FLOAT, node->lanes), WORDS(a, b));
    }
    return write_new_product(writer, node, a, b);
}

void write_product_functions(struct spirv_writer *writer)
{
    uint32_t signatures[2][2] = {{0}};
    for (uint32_t called = writer->called_products; called; called &= called - 1) {
        const struct product_form form = form_at(lowest_bit(called));
        const uint32_t id = writer->product_functions[lowest_bit(called)];
        const uint32_t factor = type_of(writer, IR_FLOAT, form.lanes);
        const uint32_t result = form.is_dot ? type_of(writer, IR_FLOAT, 1) : factor;
        uint32_t *signature = &signatures[form.is_dot][form.lanes > 1];
        if (!*signature)
            *signature = declare_type(writer, SPV_TYPE_FUNCTION, WORDS(result, factor, factor));
        name_text(writer, id, form.is_dot ? "dot" : "mul");
        emit(writer, CODE, SPV_FUNCTION, WORDS(result, id, SPV_INLINE, *signature));
        reserve_code(writer);
        const uint32_t a = compute(writer, SPV_FUNCTION_PARAMETER, factor, NULL, 0);
        const uint32_t b = compute(writer, SPV_FUNCTION_PARAMETER, factor, NULL, 0);
        *add_instruction(writer, CODE, SPV_LABEL, 1) = writer->next_id++;
        const uint32_t product = spell_product(writer, form, a, b);
        emit(writer, CODE, SPV_RETURN_VALUE, WORDS(product));
        add_instruction(writer, CODE, SPV_FUNCTION_END, 0);
    }
}
