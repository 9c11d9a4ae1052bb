/* Prints main, and puts the declarations before it. */
#include "glsl/glsl.h"

#include "glsl/writer.h"

enum { COMMENT_COLUMN = 64, BYTES_PER_STATEMENT = 56, BYTES_PER_SYMBOL = 64 };

static char *put_locals(struct glsl_writer *writer, char *cursor, enum ir_op op)
{
    const struct ir_module *ir = writer->ir;
    for (ir_value local = ir->used_leaves[op]; local; local = ir_next_used(ir, local)) {
        const struct ir_node *leaf = ir_node_of(ir, local);
        const bool has_value = op == IR_LET || ir->initial_lanes[leaf->detail];
        if (has_value && !ir_is_leaf(ir_node_of(ir, leaf->operands[0])))
            cursor = put_temporaries(writer, cursor, leaf->operands[0]);
        cursor = put_type(put_text(make_room(writer, cursor), "    "), leaf->kind, leaf->lanes);
        cursor = put_leaf(writer, put_text(cursor, " "), local);
        if (has_value)
            cursor = put_expression(writer, put_text(cursor, " = "), leaf->operands[0]);
        cursor = put_text(cursor, ";\n");
    }
    return cursor;
}

static char *put_exit(struct glsl_writer *writer, char *cursor, ir_value condition, const char *keyword)
{
    const struct ir_node *node = ir_node_of(writer->ir, condition);
    if (node->op != IR_CONSTANT)
        cursor = put_text(put_expression(writer, put_text(cursor, "if ("), condition), ") ");
    return put_text(cursor, keyword);
}

static char *put_control(struct glsl_writer *writer, char *cursor, const struct ir_statement *statement)
{
    const uint32_t depth = writer->depth;
    switch ((enum ir_action)statement->action) {
    case IR_IF:
        return put_text(put_expression(writer, put_text(cursor, "if ("), statement->value), ") {");
    case IR_ELSE:
        return put_text(cursor, "} else {");
    case IR_REPEAT:
        cursor = put_format(writer, cursor, "for (int passes%u = ", depth);
        cursor = put_expression(writer, cursor, statement->value);
        return put_format(writer, cursor, "; passes%u > 0; passes%u--) {", depth, depth);
    case IR_END_IF:
    case IR_END_REPEAT:
        return put_text(cursor, "}");
    case IR_BREAK_IF:
        return put_exit(writer, cursor, statement->value, "break;");
    case IR_DISCARD_IF:
        return put_exit(writer, cursor, statement->value, "discard;");
    case IR_NOTHING:
    case IR_STORE:
    case IR_EXPORT:
        break;
    }
    UNREACHABLE("put_main prints these itself");
}

static NEVER_INLINE char *put_control_line(struct glsl_writer *writer, char *cursor,
                                           const struct ir_statement *statement)
{
    writer->depth -= ir_closes_block((enum ir_action)statement->action);
    cursor = put_control(writer, put_indent(writer, cursor), statement);
    writer->depth += ir_opens_block((enum ir_action)statement->action);
    return cursor;
}

static COLD char *put_annotation(struct glsl_writer *writer, char *cursor, const struct annotator *annotator,
                                 uint32_t origin)
{
    size_t width = 0;
    while (*(cursor - width - 1) != '\n')
        width++;
    const size_t blanks = width < COMMENT_COLUMN ? COMMENT_COLUMN - width : 1;
    cursor = make_room(writer, cursor);
    buffer_commit(writer->text, put_text((char *)memset(cursor, ' ', blanks) + blanks, "// "));
    annotator->print(annotator->context, origin, writer->text);
    return write_into(writer, writer->text);
}

static char *put_main(struct glsl_writer *writer, char *cursor, const struct annotator *annotator)
{
    const struct ir_statement *end = writer->ir->statements + writer->ir->statement_count;
    uint32_t annotated = IR_NO_ORIGIN;
    writer->depth = 1;
    cursor = put_text(cursor, "\nvoid main()\n{\n");
    cursor = put_text(put_locals(writer, put_locals(writer, cursor, IR_LET), IR_VARIABLE), "\n");
    for (const struct ir_statement *statement = writer->ir->statements; statement < end; statement++) {
        if (statement->action == IR_NOTHING)
            continue;
        if (UNLIKELY(statement->has_shared_nodes))
            cursor = put_temporaries(writer, cursor, statement->value);
        cursor = make_room(writer, cursor);
        cursor = LIKELY(ir_has_target((enum ir_action)statement->action))
                     ? put_assignment(writer, put_indent(writer, cursor), statement)
                     : put_control_line(writer, cursor, statement);
        if (UNLIKELY(annotator) && (statement->origin != annotated || annotator->repeats) &&
            statement->origin != IR_NO_ORIGIN)
            cursor = put_annotation(writer, cursor, annotator, annotated = statement->origin);
        cursor = put_text(cursor, "\n");
    }
    return put_text(cursor, "}\n");
}

void glsl_write(const struct ir_module *module, const struct target *target, const struct annotator *annotator,
                struct pieces *code)
{
    struct glsl_writer writer = {.ir = module, .nodes = module->nodes, .target = target};
    struct buffer head;
    struct buffer main_text;
    name_leaves(&writer);
    buffer_init(&main_text, module->arena, (size_t)module->kept_statements * BYTES_PER_STATEMENT + 3 * (size_t)ROOM);
    buffer_commit(&main_text, put_main(&writer, write_into(&writer, &main_text), annotator));

    buffer_init(&head, module->arena, (size_t)module->symbol_count * BYTES_PER_SYMBOL + 3 * (size_t)ROOM);
    buffer_commit(&head, put_declarations(&writer, write_into(&writer, &head)));
    pieces_add(code, head.data, head.size);
    pieces_add(code, main_text.data, main_text.size);
}
