/* Spells types, leaves and samplers. A leaf is spelled once, and copied wherever it is used. */
#include "glsl/writer.h"

/* Every swizzle, as its four letters. */
/* clang-format off */
#define SWIZZLES_4(x, y, z, w, rest) x rest, y rest, z rest, w rest
#define SWIZZLES_16(x, y, z, w, rest) SWIZZLES_4(x, y, z, w, x rest), SWIZZLES_4(x, y, z, w, y rest), \
                                      SWIZZLES_4(x, y, z, w, z rest), SWIZZLES_4(x, y, z, w, w rest)
#define SWIZZLES_64(x, y, z, w, rest) SWIZZLES_16(x, y, z, w, x rest), SWIZZLES_16(x, y, z, w, y rest), \
                                      SWIZZLES_16(x, y, z, w, z rest), SWIZZLES_16(x, y, z, w, w rest)
#define SWIZZLES(x, y, z, w) {SWIZZLES_64(x, y, z, w, x), SWIZZLES_64(x, y, z, w, y), \
                              SWIZZLES_64(x, y, z, w, z), SWIZZLES_64(x, y, z, w, w)}
/* clang-format on */

static const char type_names[IR_KIND_COUNT][4][8] = {
    [IR_FLOAT] = {"float", "vec2", "vec3", "vec4"},
    [IR_INT] = {"int", "ivec2", "ivec3", "ivec4"},
    [IR_BOOL] = {"bool", "bvec2", "bvec3", "bvec4"},
    [IR_UINT] = {"uint", "uvec2", "uvec3", "uvec4"},
};

char *put_type(char *cursor, uint32_t kind, uint32_t lanes)
{
    static const uint8_t lengths[IR_KIND_COUNT][4] = {
        [IR_FLOAT] = {5, 4, 4, 4}, [IR_INT] = {3, 5, 5, 5}, [IR_BOOL] = {4, 5, 5, 5}, [IR_UINT] = {4, 5, 5, 5}};
    assert(kind < IR_KIND_COUNT && lanes >= 1 && lanes <= 4);
    memcpy(cursor, type_names[kind][lanes - 1], sizeof type_names[0][0]);
    return cursor + lengths[kind][lanes - 1];
}

static char *put_subscript(char *cursor, uint32_t index)
{
    return put_text(put_unsigned(put_text(cursor, "["), index), "]");
}

char *put_field(char *cursor, const struct ir_field *field, uint32_t subscript)
{
    cursor = put_short(cursor, field->name);
    return field->is_array ? put_subscript(cursor, subscript) : cursor;
}

/* The rows of a matrix or an array have one label, which is worked over only for the first. */
struct last_label {
    const char *given;
    const char *spelled;
    size_t length;
};

static inline char *put_symbol(char *cursor, const struct ir_symbol *symbol, struct last_label *last)
{
    cursor = ir_put_stem_and_number(cursor, symbol->name);
    if (!symbol->label)
        return cursor;
    if (symbol->label == last->given)
        return put_bytes(cursor, last->spelled, last->length);
    char *end = ir_put_label(cursor, symbol->label);
    *last = (struct last_label){symbol->label, cursor, (size_t)(end - cursor)};
    return end;
}

static ALWAYS_INLINE char *spell_leaves(struct glsl_writer *writer, char *cursor, enum ir_op op)
{
    const struct ir_module *ir = writer->ir;
    struct last_label last = {0};
    for (ir_value value = ir->used_leaves[op]; value; value = ir_next_used(ir, value)) {
        struct ir_node *leaf = ir_node_of(ir, value);
        const struct ir_symbol *symbol = ir_symbol_of(ir, leaf);
        char *end = symbol->name.stem ? put_symbol(cursor, symbol, &last)
                                      : put_field(cursor, &ir->fields[leaf->detail], leaf->operands[0]);
        if (UNLIKELY(symbol->builtin == IR_BUILTIN_CLIP_DISTANCE))
            end = put_subscript(end, symbol->location);
        const struct spelling spelling = {(uint32_t)(cursor - writer->name_text), (uint16_t)(end - cursor),
                                          value & IR_PATTERN_MASK};
        memcpy(leaf->notes, &spelling, sizeof spelling);
        cursor = end;
    }
    return cursor;
}

void name_leaves(struct glsl_writer *writer)
{
    static const char places[256][5] = SWIZZLES("x", "y", "z", "w");
    static const char colors[256][5] = SWIZZLES("r", "g", "b", "a");
    const struct ir_module *ir = writer->ir;
    const size_t room = ((size_t)ir->symbol_count + IR_MAX_SAMPLERS + 1) * IR_NAME_MAX;
    writer->swizzles = ir->lanes_are_colors ? colors : places;
    char *const text = arena_alloc(ir->arena, room);
    char *cursor = text;
    writer->name_text = text;
    for (uint32_t op = 0; op < IR_LEAF_COUNT; op++)
        cursor = spell_leaves(writer, cursor, (enum ir_op)op);
    for (uint32_t used = ir->used_samplers; used; used &= used - 1) {
        const uint32_t index = lowest_bit(used);
        char *end = ir_put_name(cursor, (struct ir_name){"s", index}, ir->sampler_labels[index]);
        writer->sampler_names[index] = (struct spelling){(uint32_t)(cursor - text), (uint16_t)(end - cursor), 0};
        cursor = end;
    }
    arena_shrink(ir->arena, text, room, (size_t)(cursor - text) + IR_NAME_MAX);
}
