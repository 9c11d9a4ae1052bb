/* Grows the sections of the module, and writes strings into them. */
#include "spirv/writer.h"

void start_section(struct spirv_writer *writer, enum section_name name, size_t words)
{
    uint32_t *start = ARENA_ARRAY(writer->ir->arena, uint32_t, words);
    writer->sections[name] = (struct section){start, start, start + words};
    if (name == CODE)
        writer->code_limit = start + words - CODE_ROOM;
}

void grow_section(struct spirv_writer *writer, struct section *section, uint32_t words)
{
    const size_t used = (size_t)(section->next - section->start);
    const size_t old_capacity = (size_t)(section->end - section->start);
    const size_t capacity = old_capacity + old_capacity / 2 + 2 * (size_t)words;
    uint32_t *start =
        arena_grow(writer->ir->arena, section->start, old_capacity * sizeof *start, capacity * sizeof *start);
    *section = (struct section){start, start + used, start + capacity};
    if (section == &writer->sections[CODE])
        writer->code_limit = section->end - CODE_ROOM;
}

NEVER_INLINE uint32_t unfused(struct spirv_writer *writer, uint32_t id)
{
    emit(writer, DECORATIONS, SPV_DECORATE, WORDS(id, SPV_NO_CONTRACTION));
    return id;
}

void emit_with_text(struct spirv_writer *writer, enum section_name name, enum spv_op op, const uint32_t *operands,
                    uint32_t count, const char *text)
{
    const uint32_t length = (uint32_t)strlen(text);
    const uint32_t text_words = length / 4 + 1;
    uint32_t *words = add_instruction(writer, name, op, count + text_words);
    for (uint32_t i = 0; i < count; i++)
        words[i] = operands[i];
    memset(words + count, 0, text_words * sizeof *words);
    for (uint32_t i = 0; i < length; i++)
        words[count + i / 4] |= (uint32_t)(uint8_t)text[i] << 8 * (i % 4);
}

void emit_name(struct spirv_writer *writer, uint32_t id, const char *text)
{
    emit_with_text(writer, NAMES, SPV_NAME, WORDS(id), text);
}

void emit_leaf_name(struct spirv_writer *writer, uint32_t id, const struct ir_node *leaf)
{
    const struct ir_symbol *symbol = ir_symbol_of(writer->ir, leaf);
    char text[IR_NAME_MAX];
    if (!symbol->name.stem)
        return;
    *ir_put_name(text, symbol->name, symbol->label) = '\0';
    emit_name(writer, id, text);
}
