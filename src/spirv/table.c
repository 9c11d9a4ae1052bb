/* Relative addressing, as a function of the module. */
#include "spirv/writer.h"

NEVER_INLINE uint32_t write_lookup(struct spirv_writer *writer, uint32_t type, uint32_t index)
{
    if (!writer->table_function)
        writer->table_function = writer->next_id++;
    return compute(writer, SPV_FUNCTION_CALL, type, WORDS(writer->table_function, index));
}

/* SPIR-V 1.0 selects between vectors only by a vector. */
static uint32_t select_vector(struct spirv_writer *writer, uint32_t condition, uint32_t if_true, uint32_t if_false)
{
    const uint32_t conditions = compute(writer, SPV_COMPOSITE_CONSTRUCT, type_of(writer, IR_BOOL, 4),
                                        WORDS(condition, condition, condition, condition));
    return compute(writer, SPV_SELECT, float_type(4), WORDS(conditions, if_true, if_false));
}

/* The read itself stays inside the array, whatever the index. */
void write_table_function(struct spirv_writer *writer)
{
    const struct ir_table *table = &writer->ir->table;
    const uint32_t vector = float_type(4);
    const uint32_t integer = type_of(writer, IR_INT, 1);
    const uint32_t truth = type_of(writer, IR_BOOL, 1);
    const uint32_t signature = declare_type(writer, SPV_TYPE_FUNCTION, WORDS(vector, integer));
    const uint32_t length = int_constant(writer, table->length);
    const uint32_t first = int_constant(writer, 0);
    name_text(writer, writer->table_function, table->name);
    emit(writer, CODE, SPV_FUNCTION, WORDS(vector, writer->table_function, SPV_NO_CONTROL, signature));
    reserve_code(writer);
    const uint32_t index = compute(writer, SPV_FUNCTION_PARAMETER, integer, NULL, 0);
    *add_instruction(writer, CODE, SPV_LABEL, 1) = writer->next_id++;

    const uint32_t inside = compute(writer, SPV_U_LESS_THAN, truth, WORDS(index, length));
    const uint32_t safe = compute(writer, SPV_SELECT, integer, WORDS(inside, index, first));
    const struct field_access *field = &writer->fields[table->field];
    const uint32_t pointer =
        compute(writer, SPV_ACCESS_CHAIN, field->pointer_type, WORDS(field->block, field->member, safe));
    uint32_t value = compute(writer, SPV_LOAD, vector, WORDS(pointer));
    value = select_vector(writer, inside, value, zero_of(writer, 4));
    for (uint32_t i = 0; i < table->override_count; i++) {
        reserve_code(writer);
        const uint32_t place = int_constant(writer, table->overrides[i].index);
        const uint32_t matches = compute(writer, SPV_I_EQUAL, truth, WORDS(index, place));
        value = select_vector(writer, matches, read_value(writer, table->overrides[i].value), value);
    }
    emit(writer, CODE, SPV_RETURN_VALUE, WORDS(value));
    add_instruction(writer, CODE, SPV_FUNCTION_END, 0);
}
