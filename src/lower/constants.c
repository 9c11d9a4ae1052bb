#include "lower/constants.h"

#include "lower/register_cache.h"

enum {
    BITS_OF_INFINITY = 0x7F800000,
    USUAL_PIXEL_CONSTS = 224,
    MOST_LABELS = 2 * MAX_CONSTS,
};

static const struct constant_file {
    uint8_t file; /* enum register_file */
    uint8_t kind; /* enum ir_kind */
    char stem[2];
} constant_files[] = {
    [D3DSH_SET_BOOLEAN] = {REG_BOOLEAN, IR_BOOL, "b"},
    [D3DSH_SET_INTEGER] = {REG_INTEGER, IR_INT, "i"},
    [D3DSH_SET_FLOAT] = {REG_CONST, IR_FLOAT, "c"},
};

static void note_const(struct lowering *lowering, uint32_t index)
{
    if (lowering->const_count <= index)
        lowering->const_count = index + 1;
}

/* ps_1_x clamps its constants to [-1, 1]. NaN gives -1, as it does when IR_CLAMP clamps a uniform. */
static uint32_t clamp_to_unit(uint32_t bits)
{
    const uint32_t size = bits & ~IR_SIGN_BIT;
    if (size > BITS_OF_INFINITY)
        return IR_SIGN_BIT | IR_BITS_OF_ONE;
    return size > IR_BITS_OF_ONE ? (bits & IR_SIGN_BIT) | IR_BITS_OF_ONE : bits;
}

/* A later def of a register replaces the earlier one. To find it, the `location` of a def's symbol, which only ports
 * otherwise use, holds its index in lowering->definitions. */
void define_constant(struct lowering *lowering, const struct instruction *def)
{
    struct ir_module *ir = &lowering->ir;
    const uint32_t index = (uint32_t)def->destination.index;
    d3dsh_definition definition = {.set = D3DSH_SET_FLOAT, .reg = index};
    uint32_t bits[4] = {0};
    if (def->opcode == OP_DEFB) {
        definition.set = D3DSH_SET_BOOLEAN;
        bits[0] = def->value[0] != 0;
    } else {
        definition.set = def->opcode == OP_DEFI ? D3DSH_SET_INTEGER : D3DSH_SET_FLOAT;
        memcpy(bits, def->value, sizeof bits);
    }
    memcpy(&definition.value, bits, sizeof bits);
    for (uint32_t lane = 0; lane < 4 && is_ps_1(lowering); lane++)
        bits[lane] = clamp_to_unit(bits[lane]);
    if (def->opcode == OP_DEF && !is_generated(lowering))
        note_const(lowering, index);
    if (def->opcode == OP_DEFI && bits[0] > MAX_LOOP_COUNT && is_for_host(lowering))
        report_warning(lowering->diagnostics, def->position, "the count in i%u is %d, but a loop makes 0 to %d passes",
                       index, (int32_t)bits[0], MAX_LOOP_COUNT);

    const struct constant_file *file = &constant_files[definition.set];
    const uint32_t lanes = def->opcode == OP_DEFB ? 1 : 4;
    ir_value *leaf = register_slot(lowering, (enum register_file)file->file, index);
    ARENA_RESERVE(ir->arena, lowering->definitions, lowering->definition_count, lowering->definition_capacity);
    if (is_generated(lowering)) {
        /* Its numbers read best where they are used, and it never defines a register twice. */
        lowering->definitions[lowering->definition_count++] = definition;
        *leaf = ir_constant(ir, (enum ir_kind)file->kind, lanes, bits);
        return;
    }
    const uint32_t place = *leaf ? ir_symbol_of(ir, ir_node_of(ir, *leaf))->location : lowering->definition_count++;
    lowering->definitions[place] = definition;
    *leaf = ir_let(ir, ir_numbered(file->stem, index), ir_constant(ir, (enum ir_kind)file->kind, lanes, bits));
    ir_symbol_of(ir, ir_node_of(ir, *leaf))->location = place;
}

static NEVER_INLINE ir_value make_clamped_constant(struct ir_module *ir, uint32_t index)
{
    const ir_value uniform = ir_uniform(ir, D3DSH_FIELD_FLOATS, index, ir_named(NULL));
    const ir_value least = ir_float(ir, -1, 4);
    return ir_let(ir, ir_numbered("c", index), ir_clamp(ir, uniform, least, ir_float(ir, 1, 4)));
}

ir_value make_float_constant(struct lowering *lowering, uint32_t index)
{
    note_const(lowering, index);
    if (is_ps_1(lowering))
        return make_clamped_constant(&lowering->ir, index);
    return ir_uniform(&lowering->ir, D3DSH_FIELD_FLOATS, index, ir_numbered("c", index));
}

ir_value make_integer_constant(struct lowering *lowering, uint32_t index)
{
    return ir_uniform(&lowering->ir, D3DSH_FIELD_INTEGERS, index, ir_numbered("i", index));
}

ir_value make_boolean_constant(struct lowering *lowering, uint32_t index)
{
    struct ir_module *ir = &lowering->ir;
    const ir_value word = ir_lane(ir_uniform(ir, D3DSH_FIELD_BOOLEANS, index / 4, ir_named(NULL)), index % 4);
    return ir_let(ir, ir_numbered("b", index), ir_compare(ir, IR_NOT_EQUAL, word, ir_int(ir, 0)));
}

ir_value index_constants(struct lowering *lowering, const struct instruction *instruction, ir_value index,
                         int32_t offset)
{
    struct ir_table *table = &lowering->ir.table;
    const bool may_see_too_few =
        lowering->program->version.minor == MINOR_SOFTWARE && !lowering->options->float_constants;
    if (!table->name && may_see_too_few && is_for_host(lowering))
        report_warning(lowering->diagnostics, instruction->position,
                       "relative addressing sees only the constants that hardware has; set the number of float "
                       "constants if this software shader indexes more");
    table->name = "c_at";
    if (offset > 0)
        note_const(lowering, (uint32_t)offset);
    return ir_lookup(&lowering->ir, index);
}

static uint32_t indexable_constants(const struct lowering *lowering)
{
    const struct program *program = lowering->program;
    if (is_generated(lowering)) {
        uint32_t end = 1;
        for (uint32_t i = 0; i < program->constant_count; i++) {
            const d3dsh_constant *constant = &program->constants[i];
            if (constant->set == D3DSH_SET_FLOAT && constant->reg + constant->reg_count > end)
                end = constant->reg + constant->reg_count;
        }
        return end;
    }
    if (lowering->options->float_constants)
        return lowering->options->float_constants;
    return lowering->is_pixel ? USUAL_PIXEL_CONSTS : USUAL_CONSTS;
}

void finish_constants(struct lowering *lowering)
{
    struct ir_table *table = &lowering->ir.table;
    if (!table->name)
        return;
    const uint32_t wanted = indexable_constants(lowering);
    struct ir_override *overrides = ARENA_ARRAY(lowering->ir.arena, struct ir_override, lowering->definition_count);
    table->field = D3DSH_FIELD_FLOATS;
    table->length = wanted > lowering->const_count ? wanted : lowering->const_count;
    table->overrides = overrides;
    for (uint32_t i = 0; i < lowering->definition_count && !is_generated(lowering); i++) {
        const uint32_t index = lowering->definitions[i].reg;
        if (lowering->definitions[i].set == D3DSH_SET_FLOAT)
            overrides[table->override_count++] =
                (struct ir_override){index, *register_slot(lowering, REG_CONST, index)};
    }
}

static void label_leaf(struct lowering *lowering, const d3dsh_constant *constant, uint32_t row, ir_value value)
{
    struct ir_module *ir = &lowering->ir;
    const struct ir_node *leaf = ir_node_of(ir, value);
    if (UNLIKELY(is_generated(lowering)) && leaf->op != IR_CONSTANT)
        ir_symbol_of(ir, leaf)->name = ir_numbered(constant->name, constant->reg_count > 1 ? row : IR_NO_NUMBER);
    else if (!ir_is_constant(leaf))
        ir_symbol_of(ir, leaf)->label = constant->name;
}

/* Ranges in a hostile table may overlap without end, hence the allowance. */
void label_constants(struct lowering *lowering)
{
    uint32_t allowance = MOST_LABELS;
    for (uint32_t i = 0; i < lowering->program->constant_count; i++) {
        const d3dsh_constant *constant = &lowering->program->constants[i];
        const uint32_t rows = constant->reg_count < allowance ? constant->reg_count : allowance;
        allowance -= rows;
        if (constant->set == D3DSH_SET_SAMPLER) {
            for (uint32_t index = constant->reg; index < constant->reg + rows && index < IR_MAX_SAMPLERS; index++)
                lowering->ir.sampler_labels[index] = constant->name;
            continue;
        }
        const enum register_file file = (enum register_file)constant_files[constant->set].file;
        for (uint32_t row = 0; row < rows; row++) {
            const ir_value value = *register_slot(lowering, file, constant->reg + row);
            if (value)
                label_leaf(lowering, constant, row, value);
        }
    }
}
