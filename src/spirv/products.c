/* Writes dot products and guarded products. With guards or in a fixed order one takes up to 16 instructions, so a form
 * that keeps coming back becomes a function. Drivers inline it, and the validator reads it only once. */
#include "spirv/lanes.h"

/* The shape of a dot product is its number of lanes. */
enum { SHAPE_SCALARS, SHAPE_VECTORS };

/* A form is these bits, and above them the shape. */
enum { FORM_GUARDED = 1, FORM_PRECISE = 2, FORMS_PER_SHAPE = 4 };

static inline uint32_t shape_of(const struct ir_node *node)
{
    return node->op == IR_DOT ? ir_lanes(node->operands[0]) : node->lanes > 1;
}

static inline uint32_t form_of(const struct ir_node *node, uint32_t hints)
{
    const bool is_precise = (node->usage & IR_PRECISE) | (hints & IR_STAYS_WHOLE);
    return FORMS_PER_SHAPE * shape_of(node) + (is_precise ? FORM_PRECISE : 0) + (node->detail == IR_GUARD_BOTH);
}

static inline bool is_dot(uint32_t form)
{
    return form / FORMS_PER_SHAPE > SHAPE_VECTORS;
}

/* Of each factor. All vectors count as four lanes, unless they are summed. */
static inline uint32_t lanes_of(uint32_t form)
{
    static const uint8_t lanes[PRODUCT_SHAPES] = {1, 4, 2, 3, 4};
    return lanes[form / FORMS_PER_SHAPE];
}

/* ---- Spelling a product out -------------------------------------------------------------------------------- */

/* Zero where `other` is zero. Drivers whose hardware has such a product recognise this form.
 * A vector that several products share is tested once. */
static ALWAYS_INLINE uint32_t guard(struct spirv_writer *writer, uint32_t factor, uint32_t other, uint32_t lanes)
{
    struct memo *test = &writer->recent.zero_tests[other % FEW_MEMO_SLOTS];
    const uint32_t zero = zero_of(writer, lanes);
    if (test->key != other) {
        const uint32_t result = compute(writer, SPV_F_ORD_EQUAL, type_of(writer, IR_BOOL, lanes), WORDS(other, zero));
        *test = (struct memo){other, result};
    }
    return compute(writer, SPV_SELECT, float_type(lanes), WORDS(test->id, zero, factor));
}

static NEVER_INLINE uint32_t write_ordered_sum(struct spirv_writer *writer, uint32_t vector, uint32_t lanes)
{
    const uint32_t type = float_type(1);
    uint32_t sum = compute(writer, SPV_COMPOSITE_EXTRACT, type, WORDS(vector, 0));
    for (uint32_t lane = 1; lane < lanes; lane++) {
        const uint32_t term = compute(writer, SPV_COMPOSITE_EXTRACT, type, WORDS(vector, lane));
        sum = unfused(writer, compute(writer, SPV_F_ADD, type, WORDS(sum, term)));
    }
    return sum;
}

/* The factors have their guards already. */
static NEVER_INLINE uint32_t spell_bare_product(struct spirv_writer *writer, uint32_t form, uint32_t a, uint32_t b)
{
    const uint32_t lanes = lanes_of(form);
    if (is_dot(form) && !(form & FORM_PRECISE)) {
        const uint32_t left = trimmed(writer, a, lanes);
        const uint32_t right = trimmed(writer, b, lanes);
        return compute(writer, SPV_DOT, float_type(1), WORDS(left, right));
    }
    const uint32_t product = compute(writer, SPV_F_MUL, float_type(lanes), WORDS(a, b));
    if (!(form & FORM_PRECISE))
        return product;
    unfused(writer, product);
    return is_dot(form) ? write_ordered_sum(writer, product, lanes) : product;
}

static NEVER_INLINE uint32_t spell_guarded_product(struct spirv_writer *writer, uint32_t form, uint32_t a, uint32_t b)
{
    const uint32_t first = guard(writer, a, b, lanes_of(form));
    return spell_bare_product(writer, form, first, guard(writer, b, a, lanes_of(form)));
}

static inline uint32_t spell_product(struct spirv_writer *writer, uint32_t form, uint32_t a, uint32_t b)
{
    return form & FORM_GUARDED ? spell_guarded_product(writer, form, a, b) : spell_bare_product(writer, form, a, b);
}

/* Mesa turns the guard of a literal 1 into a conversion of its test, at a cost of four instructions. */
static uint32_t restore_lanes(struct spirv_writer *writer, uint32_t safe_lanes, uint32_t guarded, uint32_t plain)
{
    uint32_t words[6] = {guarded, plain};
    for (uint32_t lane = 0; lane < 4; lane++)
        words[2 + lane] = safe_lanes >> lane & 1 ? 4 + lane : lane;
    return compute(writer, SPV_VECTOR_SHUFFLE, float_type(4), words, 6);
}

/* The second factor is a literal, or has safe lanes. */
static NEVER_INLINE uint32_t spell_uneven_product(struct spirv_writer *writer, const struct ir_node *node, uint32_t a,
                                                  uint32_t b)
{
    const uint32_t form = form_of(node, 0);
    const uint32_t first = guard(writer, a, b, lanes_of(form));
    if (form & FORM_GUARDED)
        b = restore_lanes(writer, node->hints & IR_SAFE_LANES, guard(writer, b, a, 4), b);
    return spell_bare_product(writer, form, first, b);
}

/* ---- Functions --------------------------------------------------------------------------------------------- */

static inline uint32_t count_of_shape(const struct ir_product_counts *counts, uint32_t shape)
{
    if (shape == SHAPE_VECTORS)
        return counts->of[0][1] + counts->of[0][2] + counts->of[0][3];
    return shape == SHAPE_SCALARS ? counts->of[0][0] : counts->of[1][shape - 1];
}

/* Whether the validator takes less time for a function and its calls than for the form spelled out each time. */
static inline bool is_worth_a_function(const struct ir_module *ir, uint32_t form)
{
    static const uint8_t fewest_plain[PRODUCT_SHAPES] = {6, 6, 4, 4, 6};
    static const uint8_t fewest_precise[PRODUCT_SHAPES] = {5, 5, 2, 2, 2};
    const uint32_t shape = form / FORMS_PER_SHAPE;
    const uint32_t precise = count_of_shape(&ir->precise_products[form & FORM_GUARDED], shape);
    if (form & FORM_PRECISE)
        return precise >= fewest_precise[shape];
    return (form & FORM_GUARDED) && count_of_shape(&ir->guarded_products, shape) >= precise + fewest_plain[shape];
}

static NEVER_INLINE uint32_t write_any_product(struct spirv_writer *writer, const struct ir_node *node, uint32_t a,
                                               uint32_t b)
{
    const uint32_t hints = node->detail == IR_GUARD_BOTH ? node->hints : 0;
    if (node->detail == IR_GUARD_FIRST || (hints & IR_SAFE_LANES))
        return spell_uneven_product(writer, node, a, b);
    const uint32_t form = form_of(node, hints);
    if (!writer->product_functions[form]) {
        if (!is_worth_a_function(writer->ir, form))
            return spell_product(writer, form, a, b);
        writer->product_functions[form] = writer->next_id++;
        writer->called_products |= 1U << form;
    }
    return compute(writer, SPV_FUNCTION_CALL, float_type(node->lanes), WORDS(writer->product_functions[form], a, b));
}

/* Takes a short way to a guarded product's function, once that exists. */
NEVER_INLINE uint32_t write_product(struct spirv_writer *writer, const struct ir_node *node, uint32_t a, uint32_t b)
{
    const uint32_t function =
        node->detail == IR_GUARD_BOTH && !node->hints ? writer->product_functions[form_of(node, 0)] : 0;
    return function ? compute(writer, SPV_FUNCTION_CALL, float_type(node->lanes), WORDS(function, a, b))
                    : write_any_product(writer, node, a, b);
}

void write_product_functions(struct spirv_writer *writer)
{
    uint32_t signatures[2][2] = {{0}};
    for (uint32_t called = writer->called_products; called; called &= called - 1) {
        const uint32_t form = lowest_bit(called);
        const uint32_t id = writer->product_functions[form];
        const uint32_t factor = float_type(lanes_of(form));
        const uint32_t result = is_dot(form) ? float_type(1) : factor;
        uint32_t *signature = &signatures[is_dot(form)][lanes_of(form) > 1];
        if (!*signature)
            *signature = declare_type(writer, SPV_TYPE_FUNCTION, WORDS(result, factor, factor));
        name_text(writer, id, is_dot(form) ? "dot" : "mul");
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
