/* Prints what precedes main: the version, uniforms, the interface and constants. */
#include "glsl/writer.h"

static char *put_binding(const struct glsl_writer *writer, char *cursor, uint32_t set, uint32_t binding)
{
    if (writer->target->has_descriptor_sets)
        cursor = put_text(put_unsigned(put_text(cursor, "set = "), set), ", ");
    return put_unsigned(put_text(cursor, "binding = "), binding);
}

/* The fields of a block are adjacent in the module's list. */
static char *put_blocks(struct glsl_writer *writer, char *cursor)
{
    for (uint32_t used = writer->ir->used_fields; used; used &= used - 1) {
        const struct ir_field *field = &writer->ir->fields[lowest_bit(used)];
        const struct ir_block *block = &writer->ir->blocks[field->block];
        if (field->offset == 0) {
            cursor = put_text(cursor, "\nlayout(std140");
            if (writer->target->states_layout)
                cursor = put_binding(writer, put_text(cursor, ", "), block->set, block->binding);
            cursor = put_text(put_short(put_text(cursor, ") uniform "), block->name), " {\n");
        }
        cursor = put_type(put_text(make_room(writer, cursor), "    "), field->kind, 4);
        cursor = put_text(put_field(put_text(cursor, " "), field, field->count), ";\n");
        if (field->offset + field->count * IR_VECTOR_BYTES == block->size)
            cursor = put_text(cursor, "};\n");
    }
    return cursor;
}

static char *open_uniform(const struct glsl_writer *writer, char *cursor, uint32_t set, uint32_t binding)
{
    if (writer->target->states_layout)
        cursor = put_text(put_binding(writer, put_text(cursor, "layout("), set, binding), ") ");
    return writer->target->needs_precision ? put_text(cursor, "uniform highp ") : put_text(cursor, "uniform ");
}

/* main knows a sampler by a macro, which hides its stage and whether it is separate. */
static char *put_sampler(struct glsl_writer *writer, char *cursor, const d3dsh_sampler *sampler)
{
    static const char shapes[][8] = {
        [D3DSH_SAMPLER_2D] = "2D", [D3DSH_SAMPLER_CUBE] = "Cube", [D3DSH_SAMPLER_VOLUME] = "3D"};
    const char *shape = shapes[sampler->type];
    const char *shadow = sampler->compares ? "Shadow" : "";
    const char *name = sampler->name;
    const struct spelling macro = writer->sampler_names[sampler->reg];
    cursor = open_uniform(writer, cursor, sampler->set, sampler->binding);
    if (!ir_sampler_is_separate(sampler)) {
        cursor = put_short(put_short(put_text(cursor, "sampler"), shape), shadow);
        cursor = put_text(put_short(put_text(cursor, " "), name), ";\n");
        cursor = put_spelling(writer, put_text(cursor, "#define "), macro);
        return put_text(put_short(put_text(cursor, " "), name), "\n");
    }
    cursor = put_format(writer, cursor, "texture%s %s;\n", shape, name);
    return put_format(writer, open_uniform(writer, cursor, sampler->set, sampler->sampler_binding),
                      "sampler%s %s_sampler;\n"
                      "#define %.*s sampler%s%s(%s, %s_sampler)\n",
                      shadow, name, (int)macro.length, writer->name_text + macro.offset, shape, shadow, name, name);
}

static char *put_interface(const struct glsl_writer *writer, char *cursor, const struct ir_symbol *symbol,
                           const struct ir_node *leaf)
{
    const struct ir_module *ir = writer->ir;
    const bool is_varying = (leaf->op == IR_INPUT) == (ir->stage == D3DSH_STAGE_PIXEL);
    if (symbol->builtin == IR_BUILTIN_POSITION)
        return writer->target->has_precise ? put_text(cursor, "invariant gl_Position;\nprecise gl_Position;\n")
                                           : put_text(cursor, "invariant gl_Position;\n");
    if (symbol->builtin == IR_BUILTIN_FRAG_COORD && ir->origin_upper_left)
        return put_text(cursor, "layout(origin_upper_left) in vec4 gl_FragCoord;\n");
    if (symbol->builtin)
        return cursor;
    if (!is_varying || writer->target->states_layout)
        cursor = put_text(put_unsigned(put_text(cursor, "layout(location = "), symbol->location), ") ");
    if (symbol->interpolation != IR_SMOOTH)
        cursor = symbol->interpolation == IR_FLAT ? put_text(cursor, "flat ") : put_text(cursor, "centroid ");
    cursor =
        put_type(leaf->op == IR_INPUT ? put_text(cursor, "in ") : put_text(cursor, "out "), leaf->kind, leaf->lanes);
    return put_text(put_leaf(writer, put_text(cursor, " "), symbol->leaf), ";\n");
}

static char *put_named_uniform(const struct glsl_writer *writer, char *cursor, ir_value value)
{
    const struct ir_node *leaf = ir_node_of(writer->ir, value);
    cursor = put_text(put_leaf(writer, put_text(cursor, "#define "), value), " ");
    return put_text(put_field(cursor, &writer->ir->fields[leaf->detail], leaf->operands[0]), "\n");
}

/* Infinity and NaN are spelled with uintBitsToFloat, which not every compiler takes in a const: they get a macro. */
static char *put_named_constant(struct glsl_writer *writer, char *cursor, ir_value value)
{
    const struct ir_node *leaf = ir_node_of(writer->ir, value);
    if (leaf->kind == IR_FLOAT && (leaf->facts & IR_FINITE) != IR_FINITE) {
        cursor = put_text(put_leaf(writer, put_text(cursor, "#define "), value), " ");
        return put_text(put_expression(writer, cursor, leaf->operands[0]), "\n");
    }
    if (!writer->target->misfolds_constants || leaf->kind != IR_FLOAT)
        cursor = put_text(cursor, "const ");
    cursor = put_text(put_type(cursor, leaf->kind, leaf->lanes), " ");
    return put_text(put_expression(writer, put_text(put_leaf(writer, cursor, value), " = "), leaf->operands[0]), ";\n");
}

static char *put_specialized(struct glsl_writer *writer, const char *cursor, const struct ir_node *leaf)
{
    return put_format(writer, cursor, "layout(constant_id = %u) const int %s = %d;\n", (uint32_t)leaf->detail,
                      ir_symbol_of(writer->ir, leaf)->name.stem, (int32_t)leaf->operands[0]);
}

/* The used leaves of one operation. */
static ALWAYS_INLINE char *put_symbols(struct glsl_writer *writer, char *cursor, enum ir_op op)
{
    const struct ir_module *ir = writer->ir;
    for (ir_value value = ir->used_leaves[op]; value; value = ir_next_used(ir, value)) {
        const struct ir_node *leaf = ir_node_of(ir, value);
        const struct ir_symbol *symbol = ir_symbol_of(ir, leaf);
        cursor = make_room(writer, cursor);
        if (op == IR_UNIFORM && symbol->name.stem)
            cursor = put_named_uniform(writer, cursor, value);
        else if (op == IR_CONSTANT)
            cursor = put_named_constant(writer, cursor, value);
        else if (op == IR_SPECIALIZED)
            cursor = put_specialized(writer, cursor, leaf);
        else if (op == IR_INPUT || op == IR_OUTPUT)
            cursor = put_interface(writer, cursor, symbol, leaf);
    }
    return cursor;
}

/* The read itself stays inside the array, whatever the index. */
static char *put_table(struct glsl_writer *writer, char *cursor)
{
    const struct ir_table *table = &writer->ir->table;
    cursor = put_format(writer, cursor,
                        "\n// Relative addressing sees the defs, and zero outside the array.\n"
                        "vec4 %s(int index)\n"
                        "{\n"
                        "    vec4 value = %s[min(uint(index), %uu)];\n"
                        "    value = mix(vec4(0.0), value, bvec4(uint(index) < %uu));\n",
                        table->name, writer->ir->fields[table->field].name, table->length - 1, table->length);
    for (const struct ir_override *def = table->overrides; def < table->overrides + table->override_count; def++) {
        cursor = put_expression(writer, put_text(cursor, "    value = mix(value, "), def->value);
        cursor = put_format(writer, cursor, ", bvec4(index == %u));\n", def->index);
    }
    return put_text(cursor, "    return value;\n}\n");
}

char *put_declarations(struct glsl_writer *writer, char *cursor)
{
    const struct ir_module *ir = writer->ir;
    cursor = put_text(cursor, writer->target->preamble);
    if (ir->preserves_inf_nan)
        cursor =
            put_text(cursor, "#extension GL_EXT_spirv_intrinsics : require\n"
                             "// SignedZeroInfNanPreserve, for 32-bit floats.\n"
                             "spirv_execution_mode(extensions = [\"SPV_KHR_float_controls\"], capabilities = [4466], "
                             "4461, 32);\n");
    cursor = put_blocks(writer, cursor);
    cursor = put_symbols(writer, put_symbols(writer, cursor, IR_UNIFORM), IR_CONSTANT);
    cursor = put_text(put_symbols(writer, cursor, IR_SPECIALIZED), "\n");
    for (uint32_t used = ir->used_samplers; used; used &= used - 1)
        cursor = put_sampler(writer, make_room(writer, cursor), &ir->samplers[lowest_bit(used)]);
    cursor = put_symbols(writer, put_symbols(writer, cursor, IR_INPUT), IR_OUTPUT);
    cursor = put_helpers(writer, cursor);
    return ir->table.used ? put_table(writer, cursor) : cursor;
}
