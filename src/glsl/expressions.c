/* Prints expressions, with only the brackets and swizzles that they need. */
#include "base/float_text.h"
#include "glsl/writer.h"

enum precedence { ANY_CONTEXT, DISJUNCTION, CONJUNCTION, COMPARISON, SUM, PRODUCT, PREFIX, POSTFIX };

enum { EXPONENT_BITS = 0x7F800000, BITS_OF_LARGEST = 0x7F7FFFFF };

static char *put_unnamed(struct glsl_writer *writer, char *cursor, const struct ir_node *node, enum precedence context,
                         ir_value value);

static char *open_constructor(char *cursor, uint32_t kind, uint32_t lanes)
{
    return put_text(put_type(cursor, kind, lanes), "(");
}

static inline char *put_lanes(const struct glsl_writer *writer, char *cursor, ir_value value)
{
    cursor[0] = '.';
    memcpy(cursor + 1, writer->swizzles[value & 0xFF], 4);
    return cursor + 1 + ir_lanes(value);
}

/* Prints the usual value itself: lanes of a named vector. */
static ALWAYS_INLINE char *put_value(struct glsl_writer *writer, char *cursor, ir_value value, enum precedence context)
{
    const struct ir_node *node = ir_node_in(writer->nodes, value);
    const struct spelling name = spelling_of(node);
    if (!name.whole)
        return make_room(writer, put_unnamed(writer, make_room(writer, cursor), node, context, value));
    char *bare = put_spelling(writer, cursor, name);
    char *swizzled = put_lanes(writer, bare, value);
    return (value & IR_PATTERN_MASK) == name.whole ? bare : swizzled;
}

NEVER_INLINE char *put_expression(struct glsl_writer *writer, char *cursor, ir_value value)
{
    return put_value(writer, cursor, value, ANY_CONTEXT);
}

char *put_assignment(struct glsl_writer *writer, char *cursor, const struct ir_statement *statement)
{
    cursor = put_text(put_value(writer, cursor, statement->target, ANY_CONTEXT), " = ");
    return put_text(put_value(writer, cursor, statement->value, ANY_CONTEXT), ";");
}

/* ---- Literals ---------------------------------------------------------------------------------------------- */

/* GLSL has no literal for infinity or NaN. */
static char *put_scalar(char *cursor, uint32_t kind, uint32_t bits)
{
    if (kind == IR_FLOAT && (!bits || bits == IR_BITS_OF_ONE))
        return bits ? put_text(cursor, "1.0") : put_text(cursor, "0.0");
    if (kind == IR_BOOL)
        return bits ? put_text(cursor, "true") : put_text(cursor, "false");
    if (kind != IR_FLOAT)
        return put_signed(cursor, (int32_t)bits);
    /* ANGLE takes the shortest spelling of the largest float, which lies above it, for an overflow. */
    if ((bits & ~IR_SIGN_BIT) == BITS_OF_LARGEST)
        return put_text(cursor, bits == BITS_OF_LARGEST ? "3.4028234e+38" : "-3.4028234e+38");
    if ((bits & EXPONENT_BITS) != EXPONENT_BITS)
        return put_float(cursor, bits);
    return put_text(put_hex(put_text(cursor, "uintBitsToFloat(0x"), bits), "u)");
}

static NEVER_INLINE char *put_literal(char *cursor, const struct ir_node *node, ir_value value, enum precedence context)
{
    const uint32_t lanes = ir_lanes(value);
    const uint32_t first = node->operands[ir_source_lane(value, 0)];
    if (lanes == 1 && (context < POSTFIX || (int32_t)first >= 0))
        return put_scalar(cursor, node->kind, first);
    bool all_alike = true;
    for (uint32_t lane = 1; lane < lanes; lane++)
        all_alike = all_alike && node->operands[ir_source_lane(value, lane)] == first;
    cursor = put_scalar(open_constructor(cursor, node->kind, lanes), node->kind, first);
    for (uint32_t lane = 1; lane < lanes && !all_alike; lane++)
        cursor = put_scalar(put_text(cursor, ", "), node->kind, node->operands[ir_source_lane(value, lane)]);
    return put_text(cursor, ")");
}

/* ---- Operations -------------------------------------------------------------------------------------------- */

static NEVER_INLINE char *put_arguments(struct glsl_writer *writer, char *cursor, const ir_value *arguments,
                                        uint32_t count)
{
    for (const ir_value *end = arguments + count;;) {
        cursor = put_value(writer, cursor, *arguments, ANY_CONTEXT);
        if (++arguments == end)
            return put_text(cursor, ")");
        cursor = put_text(cursor, ", ");
    }
}

static ALWAYS_INLINE char *put_call(struct glsl_writer *writer, char *cursor, const char *opening,
                                    const struct ir_node *node)
{
    return put_arguments(writer, put_text(cursor, opening), node->operands, ir_operand_count(node));
}

/* An operator, with a blank on each side. */
struct infix {
    char text[5];
    uint8_t precedence; /* enum precedence */
};

/* Sums and products group from the left, and must not be regrouped: floats round. Beside a vector, a scalar
 * stands for its copies. */
static ALWAYS_INLINE char *spell_infix(struct glsl_writer *writer, char *cursor, struct infix infix,
                                       const ir_value *operands, enum precedence context)
{
    const enum precedence precedence = (enum precedence)infix.precedence;
    const bool brackets = precedence < context;
    ir_value left = operands[0];
    ir_value right = operands[1];
    if (ir_is_splat(right))
        right = ir_without_copies(right);
    else
        left = ir_without_copies(left);
    *cursor = '(';
    cursor = put_value(writer, cursor + brackets, left, precedence == COMPARISON ? SUM : precedence);
    memcpy(cursor, infix.text, 4);
    cursor = put_value(writer, cursor + (infix.text[3] ? 4 : 3), right, precedence + 1);
    *cursor = ')';
    return cursor + brackets;
}

static NEVER_INLINE char *put_infix(struct glsl_writer *writer, char *cursor, struct infix infix,
                                    const ir_value *operands, enum precedence context)
{
    return spell_infix(writer, cursor, infix, operands, context);
}

static NEVER_INLINE char *put_sum(struct glsl_writer *writer, char *cursor, const struct ir_node *node,
                                  enum precedence context)
{
    return spell_infix(writer, cursor, (struct infix){" + ", SUM}, node->operands, context);
}

/* Scalars compare by an operator, and vectors by a function. */
static ALWAYS_INLINE char *put_relation(struct glsl_writer *writer, char *cursor, struct infix infix,
                                        const char *opening, const struct ir_node *node, enum precedence context)
{
    return node->lanes == 1 ? put_infix(writer, cursor, infix, node->operands, context)
                            : put_call(writer, cursor, opening, node);
}

static bool needs_precise(const struct glsl_writer *writer, const struct ir_node *node)
{
    return (node->usage & IR_PRECISE) && writer->target->has_precise;
}

static NEVER_INLINE char *put_multiplication(struct glsl_writer *writer, char *cursor, const struct ir_node *node,
                                             enum precedence context)
{
    if (node->detail == IR_GUARD_NONE)
        return put_infix(writer, cursor, (struct infix){" * ", PRODUCT}, node->operands, context);
    enum helper helper = node->detail == IR_GUARD_BOTH ? HELPER_MUL : HELPER_SCALE;
    if (needs_precise(writer, node))
        helper = node->detail == IR_GUARD_BOTH ? HELPER_PRECISE_MUL : HELPER_PRECISE_SCALE;
    cursor = open_helper(writer, cursor, helper, ir_lanes(node->operands[0]));
    cursor = put_value(writer, cursor, node->operands[0], ANY_CONTEXT);
    return put_text(put_value(writer, put_text(cursor, ", "), node->operands[1], ANY_CONTEXT), ")");
}

static NEVER_INLINE char *put_dot(struct glsl_writer *writer, char *cursor, const struct ir_node *node)
{
    if (node->detail == IR_GUARD_NONE && !(node->usage & IR_PRECISE))
        return put_call(writer, cursor, "dot(", node);
    const enum helper sum = needs_precise(writer, node) ? HELPER_PRECISE_SUM : HELPER_SUM;
    cursor = open_helper(writer, cursor, sum, ir_lanes(node->operands[0]));
    return put_text(put_multiplication(writer, cursor, node, ANY_CONTEXT), ")");
}

/* The arguments of min, max and clamp, whose bounds may be scalars. */
static NEVER_INLINE char *put_bounded(struct glsl_writer *writer, char *cursor, const struct ir_node *node)
{
    const uint32_t count = ir_operand_count(node);
    ir_value arguments[4] = {node->operands[0], node->operands[1], node->operands[count - 1]};
    if (ir_is_splat(arguments[1]) && ir_is_splat(arguments[2])) {
        arguments[1] = ir_lane(arguments[1], 0);
        arguments[2] = ir_lane(arguments[2], 0);
    }
    return put_arguments(writer, cursor, arguments, count);
}

static NEVER_INLINE char *put_extreme(struct glsl_writer *writer, char *cursor, const struct ir_node *node)
{
    const bool is_min = node->op == IR_MIN;
    if (!node->detail)
        return put_bounded(writer, is_min ? put_text(cursor, "min(") : put_text(cursor, "max("), node);
    cursor = open_helper(writer, cursor, is_min ? HELPER_MIN : HELPER_MAX, node->lanes);
    return put_arguments(writer, cursor, node->operands, 2);
}

static NEVER_INLINE char *put_saturate(struct glsl_writer *writer, char *cursor, const struct ir_node *node)
{
    if (!node->detail)
        return put_text(put_expression(writer, put_text(cursor, "clamp("), node->operands[0]), ", 0.0, 1.0)");
    return put_arguments(writer, open_helper(writer, cursor, HELPER_SATURATE, node->lanes), node->operands, 1);
}

/* Unlike ?:, mix evaluates both arms, so that one may sample a texture. */
static NEVER_INLINE char *put_select(struct glsl_writer *writer, char *cursor, const ir_value *operands)
{
    return put_arguments(writer, put_text(cursor, "mix("), (const ir_value[3]){operands[2], operands[1], operands[0]},
                         3);
}

/* step(a, b) is 1 unless a > b. The bools make mix a true selection: a float weight would let an infinity leak from
 * the arm not taken. Drivers disagree on what step makes of NaN, so max turns it into zero first. */
static NEVER_INLINE char *put_select_above(struct glsl_writer *writer, char *cursor, const struct ir_node *node)
{
    cursor = put_expression(writer, put_text(cursor, "mix("), node->operands[2]);
    cursor = put_expression(writer, put_text(cursor, ", "), node->operands[3]);
    cursor = put_text(open_constructor(put_text(cursor, ", "), IR_BOOL, node->lanes), "step(");
    if (node->detail)
        cursor = put_text(put_expression(writer, put_text(cursor, "max("), node->operands[0]), ", 0.0)");
    else
        cursor = put_expression(writer, cursor, node->operands[0]);
    return put_text(put_expression(writer, put_text(cursor, ", "), node->operands[1]), ")))");
}

/* Neighbouring lanes of one vector join into a swizzle. */
static NEVER_INLINE char *put_compose(struct glsl_writer *writer, char *cursor, const struct ir_node *node)
{
    ir_value parts[4] = {node->operands[0]};
    uint32_t count = 1;
    for (uint32_t lane = 1; lane < node->lanes; lane++) {
        const ir_value part = node->operands[lane];
        const struct ir_node *source = ir_node_of(writer->ir, part);
        ir_value *last = &parts[count - 1];
        if (ir_index(part) == ir_index(*last) && source->lanes > 1 && source->op != IR_CONSTANT)
            *last = ir_append_lane(*last, part);
        else
            parts[count++] = part;
    }
    return put_arguments(writer, open_constructor(cursor, node->kind, node->lanes), parts, count);
}

static NEVER_INLINE char *put_prefix(struct glsl_writer *writer, char *cursor, const struct ir_node *node,
                                     enum precedence context)
{
    const bool brackets = context > PREFIX;
    *cursor = '(';
    cursor += brackets;
    *cursor = node->op == IR_NOT ? '!' : '-';
    cursor = put_value(writer, cursor + 1, node->operands[0], POSTFIX);
    *cursor = ')';
    return cursor + brackets;
}

static NEVER_INLINE char *put_sample(struct glsl_writer *writer, char *cursor, const struct ir_node *node)
{
    return put_call(writer, put_spelling(writer, cursor, writer->sampler_names[node->detail]), ", ", node);
}

/* Each case ends in a call of a function that is not inline, so that this one needs no frame. */
static NEVER_INLINE char *put_operation(struct glsl_writer *writer, char *cursor, const struct ir_node *node,
                                        enum precedence context)
{
    const ir_value *operands = node->operands;
    switch ((enum ir_op)node->op) {
    case IR_NEGATE:
        return put_prefix(writer, cursor, node, context);
    case IR_ABS:
        return put_call(writer, cursor, "abs(", node);
    case IR_FLOOR:
        return put_call(writer, cursor, "floor(", node);
    case IR_FRACT:
        return put_call(writer, cursor, "fract(", node);
    case IR_ROUND_EVEN:
        return put_call(writer, cursor, "roundEven(", node);
    case IR_EXP2:
        return put_call(writer, cursor, "exp2(", node);
    case IR_LOG2:
        return put_call(writer, cursor, "log2(", node);
    case IR_INVERSE_SQRT:
        return put_call(writer, cursor, "inversesqrt(", node);
    case IR_SIN:
        return put_call(writer, cursor, "sin(", node);
    case IR_COS:
        return put_call(writer, cursor, "cos(", node);
    case IR_DDX:
        return put_call(writer, cursor, "dFdx(", node);
    case IR_DDY:
        return put_call(writer, cursor, "dFdy(", node);
    case IR_SATURATE:
        return put_saturate(writer, cursor, node);
    case IR_TO_FLOAT:
    case IR_TO_INT:
        return put_arguments(writer, open_constructor(cursor, node->kind, node->lanes), operands, 1);
    case IR_NOT:
        return node->lanes == 1 ? put_prefix(writer, cursor, node, context) : put_call(writer, cursor, "not(", node);
    case IR_ADD:
        return put_sum(writer, cursor, node, context);
    case IR_SUB:
        return put_infix(writer, cursor, (struct infix){" - ", SUM}, operands, context);
    case IR_MUL:
        return put_multiplication(writer, cursor, node, context);
    case IR_DIV:
        return put_infix(writer, cursor, (struct infix){" / ", PRODUCT}, operands, context);
    case IR_MIN:
    case IR_MAX:
        return put_extreme(writer, cursor, node);
    case IR_BIT_AND:
        return put_infix(writer, cursor, (struct infix){" & ", COMPARISON}, operands, context);
    case IR_AND:
        return put_infix(writer, cursor, (struct infix){" && ", CONJUNCTION}, operands, context);
    case IR_OR:
        return put_infix(writer, cursor, (struct infix){" || ", DISJUNCTION}, operands, context);
    case IR_GREATER:
        return put_relation(writer, cursor, (struct infix){" > ", COMPARISON}, "greaterThan(", node, context);
    case IR_EQUAL:
        return put_relation(writer, cursor, (struct infix){" == ", COMPARISON}, "equal(", node, context);
    case IR_GREATER_EQUAL:
        return put_relation(writer, cursor, (struct infix){" >= ", COMPARISON}, "greaterThanEqual(", node, context);
    case IR_LESS:
        return put_relation(writer, cursor, (struct infix){" < ", COMPARISON}, "lessThan(", node, context);
    case IR_NOT_EQUAL:
        return put_relation(writer, cursor, (struct infix){" != ", COMPARISON}, "notEqual(", node, context);
    case IR_LESS_EQUAL:
        return put_relation(writer, cursor, (struct infix){" <= ", COMPARISON}, "lessThanEqual(", node, context);
    case IR_CLAMP:
        return put_bounded(writer, put_text(cursor, "clamp("), node);
    case IR_SELECT:
        return put_select(writer, cursor, operands);
    case IR_SELECT_ABOVE:
        return put_select_above(writer, cursor, node);
    case IR_ANY:
        return put_call(writer, cursor, "any(", node);
    case IR_DOT:
        return put_dot(writer, cursor, node);
    case IR_COMPOSE:
        return put_compose(writer, cursor, node);
    case IR_LOOKUP:
        return put_call(writer, put_short(cursor, writer->ir->table.name), "(", node);
    case IR_SAMPLE:
    case IR_SAMPLE_BIAS:
        return put_sample(writer, put_text(cursor, "texture("), node);
    case IR_SAMPLE_LEVEL:
        return put_sample(writer, put_text(cursor, "textureLod("), node);
    case IR_SAMPLE_GRADIENT:
        return put_sample(writer, put_text(cursor, "textureGrad("), node);
    case IR_GATHER:
        return put_sample(writer, put_text(cursor, "textureGather("), node);
    case IR_TEXTURE_SIZE:
        return put_sample(writer, put_text(cursor, "textureSize("), node);
    case IR_CONSTANT:
    case IR_UNIFORM:
    case IR_SPECIALIZED:
    case IR_INPUT:
    case IR_OUTPUT:
    case IR_LET:
    case IR_VARIABLE:
        break;
    }
    UNREACHABLE("a leaf is no operation");
}

static char *put_node(struct glsl_writer *writer, char *cursor, ir_value value, enum precedence context)
{
    const struct ir_node *node = ir_node_of(writer->ir, value);
    if (ir_is_leaf(node))
        return put_leaf(writer, cursor, value);
    if (UNLIKELY(node->shared) && node->notes[NOTED_TEMPORARY])
        return put_unsigned(put_text(cursor, "tmp"), node->notes[NOTED_TEMPORARY]);
    return put_operation(writer, cursor, node, context);
}

static NEVER_INLINE char *put_composite(struct glsl_writer *writer, char *cursor, ir_value value,
                                        enum precedence context)
{
    const struct ir_node *node = ir_node_of(writer->ir, value);
    if (ir_is_whole(value, node->lanes))
        return put_node(writer, cursor, value, context);
    if (node->lanes == 1)
        return put_text(put_node(writer, open_constructor(cursor, node->kind, ir_lanes(value)), value, ANY_CONTEXT),
                        ")");
    return put_lanes(writer, put_node(writer, cursor, value, POSTFIX), value);
}

static NEVER_INLINE char *put_unnamed(struct glsl_writer *writer, char *cursor, const struct ir_node *node,
                                      enum precedence context, ir_value value)
{
    if (node->op == IR_CONSTANT)
        return put_literal(cursor, node, value, context);
    if (UNLIKELY(ir_is_leaf(node) || !ir_is_whole(value, node->lanes) || node->shared))
        return put_composite(writer, cursor, value, context);
    return put_operation(writer, cursor, node, context);
}

/* ---- Shared nodes ------------------------------------------------------------------------------------------ */

/* A sign change reads better repeated than named. */
static bool is_cheap(const struct ir_module *ir, const struct ir_node *node)
{
    while (node->op == IR_NEGATE || node->op == IR_ABS)
        node = ir_node_of(ir, node->operands[0]);
    return ir_is_leaf(node);
}

char *put_temporaries(struct glsl_writer *writer, char *cursor, ir_value value)
{
    struct ir_node *node = ir_node_of(writer->ir, value);
    if (is_cheap(writer->ir, node) || node->notes[NOTED_TEMPORARY])
        return cursor;
    for (uint32_t i = 0; i < ir_operand_count(node); i++)
        cursor = put_temporaries(writer, cursor, node->operands[i]);
    if (!node->shared)
        return cursor;
    cursor = put_type(put_indent(writer, make_room(writer, cursor)), node->kind, node->lanes);
    cursor = put_text(put_unsigned(put_text(cursor, " tmp"), ++writer->temporary_count), " = ");
    cursor = put_text(put_operation(writer, cursor, node, ANY_CONTEXT), ";\n");
    node->notes[NOTED_TEMPORARY] = writer->temporary_count;
    return cursor;
}
