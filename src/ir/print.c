#include "ir/print.h"

#include "base/float_text.h"

enum { EXPONENT_BITS = 0x7F800000 };

static const char op_names[][16] = {
#define OP(id, text, operands, takes, shape) text,
#include "ir/ops.def"
#undef OP
};

static void print_constant(const struct ir_node *node, ir_value value, struct buffer *text)
{
    for (uint32_t lane = 0; lane < ir_lanes(value); lane++) {
        const uint32_t bits = node->operands[ir_source_lane(value, lane)];
        buffer_text(text, lane ? ", " : "[");
        if (node->kind != IR_FLOAT)
            buffer_format(text, "%d", (int32_t)bits);
        else if ((bits & EXPONENT_BITS) == EXPONENT_BITS)
            buffer_format(text, "0x%08x", bits);
        else
            buffer_commit(text, put_float(buffer_reserve(text, FLOAT_TEXT_MAX), bits));
    }
    buffer_char(text, ']');
}

static void print_leaf(const struct ir_module *ir, const struct ir_node *leaf, struct buffer *text)
{
    const struct ir_symbol *symbol = ir_symbol_of(ir, leaf);
    if (symbol->name.stem)
        buffer_commit(text, ir_put_name(buffer_reserve(text, IR_NAME_MAX), symbol->name, symbol->label));
    else
        buffer_format(text, "%s[%u]", ir->fields[leaf->detail].name, leaf->operands[0]);
}

static void print_value(const struct ir_module *ir, ir_value value, struct buffer *text)
{
    const struct ir_node *node = ir_node_of(ir, value);
    if (node->op == IR_CONSTANT) {
        print_constant(node, ir_without_copies(value), text);
        if (ir_without_copies(value) != value)
            buffer_format(text, ".%.*s", (int)ir_lanes(value), "xxxx");
        return;
    }
    if (ir_is_leaf(node)) {
        print_leaf(ir, node, text);
    } else {
        buffer_format(text, node->detail ? "%s:%u" : "%s", op_names[node->op], node->detail);
        for (uint32_t i = 0; i < ir_operand_count(node); i++) {
            buffer_text(text, i ? ", " : "(");
            print_value(ir, node->operands[i], text);
        }
        buffer_char(text, ')');
    }
    if (ir_is_whole(value, node->lanes))
        return;
    buffer_char(text, '.');
    for (uint32_t lane = 0; lane < ir_lanes(value); lane++)
        buffer_char(text, "xyzw"[ir_source_lane(value, lane)]);
}

static const char *action_name(enum ir_action action)
{
    switch (action) {
    case IR_STORE:
        return "store";
    case IR_EXPORT:
        return "export";
    case IR_IF:
        return "if";
    case IR_ELSE:
        return "else";
    case IR_END_IF:
        return "end_if";
    case IR_REPEAT:
        return "repeat";
    case IR_END_REPEAT:
        return "end_repeat";
    case IR_BREAK_IF:
        return "break_if";
    case IR_DISCARD_IF:
        return "discard_if";
    case IR_NOTHING:
        break;
    }
    return "nothing";
}

void ir_print_statement(const struct ir_module *ir, const struct ir_statement *statement, struct buffer *text)
{
    const ir_value values[2] = {ir_has_target((enum ir_action)statement->action) ? statement->target : IR_NONE,
                                statement->value};
    buffer_text(text, action_name((enum ir_action)statement->action));
    for (uint32_t i = 0; i < 2; i++) {
        if (values[i]) {
            buffer_char(text, ' ');
            print_value(ir, values[i], text);
        }
    }
}

void ir_print_statements(const struct ir_module *ir, struct buffer *text)
{
    uint32_t depth = 0;
    for (uint32_t i = 0; i < ir->statement_count; i++) {
        const enum ir_action action = (enum ir_action)ir->statements[i].action;
        if (action == IR_NOTHING)
            continue;
        depth -= ir_closes_block(action);
        for (uint32_t level = 0; level < depth; level++)
            buffer_text(text, "  ");
        ir_print_statement(ir, &ir->statements[i], text);
        buffer_char(text, '\n');
        depth += ir_opens_block(action);
    }
}

static void print_declaration(const struct ir_module *ir, const struct ir_symbol *symbol, struct buffer *text)
{
    static const char kinds[IR_KIND_COUNT][8] = {
        [IR_FLOAT] = "float", [IR_INT] = "int", [IR_BOOL] = "bool", [IR_UINT] = "uint"};
    const struct ir_node *leaf = ir_node_of(ir, symbol->leaf);
    buffer_format(text, "%s %s%u ", op_names[leaf->op], kinds[leaf->kind], (uint32_t)leaf->lanes);
    print_leaf(ir, leaf, text);
    if (leaf->op == IR_UNIFORM && symbol->name.stem) {
        buffer_format(text, " = %s[%u]", ir->fields[leaf->detail].name, leaf->operands[0]);
    } else if (leaf->op == IR_SPECIALIZED) {
        buffer_format(text, " id %u = %u", (uint32_t)leaf->detail, leaf->operands[0]);
    } else if (leaf->op == IR_LET || (leaf->op == IR_VARIABLE && ir->initial_lanes[leaf->detail])) {
        buffer_text(text, " = ");
        print_value(ir, leaf->operands[0], text);
    } else if ((leaf->op == IR_INPUT || leaf->op == IR_OUTPUT) && symbol->location != D3DSH_NONE) {
        buffer_format(text, " location %u", symbol->location);
    }
    if (symbol->interpolation != IR_SMOOTH)
        buffer_text(text, symbol->interpolation == IR_FLAT ? " flat" : " centroid");
    buffer_char(text, '\n');
}

void ir_print(const struct ir_module *ir, struct buffer *text)
{
    for (uint32_t used = ir->used_samplers; used; used &= used - 1) {
        const d3dsh_sampler *sampler = &ir->samplers[lowest_bit(used)];
        const char *shape = sampler->type == D3DSH_SAMPLER_CUBE ? "cube" : "volume";
        buffer_format(text, "sampler %u %s%s\n", sampler->reg, sampler->type == D3DSH_SAMPLER_2D ? "2d" : shape,
                      sampler->compares ? " compares" : "");
    }
    for (const struct ir_symbol *symbol = ir->symbols; symbol < ir->symbols + ir->symbol_count; symbol++) {
        if (ir_node_of(ir, symbol->leaf)->usage)
            print_declaration(ir, symbol, text);
    }
    buffer_char(text, '\n');
    ir_print_statements(ir, text);
}
