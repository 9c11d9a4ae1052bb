/* Declares each constant once, or nearly: SPIR-V allows equal constants, so the tables may forget. */
#include "spirv/writer.h"

enum { MOST_PROBES = 6 }; /* then the last is replaced, so that a full table stays fast */

struct known_constant {
    uint32_t bits;
    uint32_t kind;
    uint32_t scalar; /* 0 in a free slot */
    uint32_t copies; /* the vector, or 0 */
};

/* A larger table would outgrow the cache. */
void start_constants(struct spirv_writer *writer)
{
    const uint32_t statements = writer->ir->kept_statements;
    struct constant_table *table = &writer->constants;
    table->capacity = statements < 24 ? 32 : statements < 128 ? 64 : statements < 512 ? 256 : 2048;
    table->slots = ARENA_ZEROED(writer->ir->arena, struct known_constant, table->capacity);
}

static ALWAYS_INLINE struct known_constant *declare_scalar(struct spirv_writer *writer, uint32_t kind, uint32_t bits,
                                                           struct known_constant *slot)
{
    const uint32_t type = type_of(writer, kind, 1);
    const uint32_t id = writer->next_id++;
    *slot = (struct known_constant){bits, kind, id, 0};
    if (UNLIKELY(kind == IR_BOOL))
        emit(writer, GLOBALS, bits ? SPV_CONSTANT_TRUE : SPV_CONSTANT_FALSE, WORDS(type, id));
    else
        emit(writer, GLOBALS, SPV_CONSTANT, WORDS(type, id, bits));
    return slot;
}

static inline uint32_t first_probe(const struct constant_table *table, uint32_t kind, uint32_t bits)
{
    const uint32_t golden_ratio = 0x9E3779B9;
    return (uint32_t)((uint64_t)((bits + 4 * kind + 1) * golden_ratio) * table->capacity >> 32);
}

/* The entry holds until the next call. */
static ALWAYS_INLINE struct known_constant *scalar_constant(struct spirv_writer *writer, uint32_t kind, uint32_t bits)
{
    const struct constant_table *table = &writer->constants;
    uint32_t place = first_probe(table, kind, bits);
    for (uint32_t probes = 1; table->slots[place].scalar; probes++) {
        if (LIKELY(table->slots[place].bits == bits && table->slots[place].kind == kind))
            return &table->slots[place];
        if (probes == MOST_PROBES)
            break;
        place = (place + 1) & (table->capacity - 1);
    }
    return declare_scalar(writer, kind, bits, &table->slots[place]);
}

uint32_t int_constant(struct spirv_writer *writer, uint32_t number)
{
    return scalar_constant(writer, IR_INT, number)->scalar;
}

static ALWAYS_INLINE uint32_t declare_vector(struct spirv_writer *writer, uint32_t kind, uint32_t x, uint32_t y,
                                             uint32_t z, uint32_t w)
{
    const uint32_t id = writer->next_id++;
    emit(writer, GLOBALS, SPV_CONSTANT_COMPOSITE, WORDS(type_of(writer, kind, 4), id, x, y, z, w));
    return id;
}

static ALWAYS_INLINE uint32_t repeated_constant(struct spirv_writer *writer, uint32_t kind, uint32_t lanes,
                                                uint32_t bits)
{
    struct known_constant *known = scalar_constant(writer, kind, bits);
    if (lanes == 1)
        return known->scalar;
    if (!known->copies)
        known->copies = declare_vector(writer, kind, known->scalar, known->scalar, known->scalar, known->scalar);
    return known->copies;
}

static NEVER_INLINE uint32_t read_mixed(struct spirv_writer *writer, ir_value value, struct ir_node *leaf)
{
    const struct ir_node *constant = ir_constant_of(writer->ir, leaf);
    const ir_value key = ir_all_four(value);
    struct memo *memo = &writer->vector_constants[(ir_index(key) + key + key / 16) % FEW_MEMO_SLOTS];
    if (memo->key != key) {
        uint32_t ids[4];
        for (uint32_t lane = 0; lane < 4; lane++)
            ids[lane] =
                scalar_constant(writer, constant->kind, constant->operands[ir_source_lane(value, lane)])->scalar;
        *memo = (struct memo){key, declare_vector(writer, constant->kind, ids[0], ids[1], ids[2], ids[3])};
    }
    return note_result(leaf, value, memo->id);
}

static NEVER_INLINE uint32_t read_repeated(struct spirv_writer *writer, ir_value value, struct ir_node *leaf,
                                           uint32_t bits)
{
    return note_result(leaf, value, repeated_constant(writer, leaf->kind, ir_lanes(value), bits));
}

/* Takes a short way if the first probe finds it. */
NEVER_INLINE uint32_t read_constant(struct spirv_writer *writer, ir_value value, struct ir_node *leaf)
{
    if (!ir_is_splat(value))
        return read_mixed(writer, value, leaf);
    const uint32_t bits = ir_constant_of(writer->ir, leaf)->operands[ir_source_lane(value, 0)];
    const struct known_constant *known = &writer->constants.slots[first_probe(&writer->constants, leaf->kind, bits)];
    const uint32_t id = ir_lanes(value) == 1 ? known->scalar : known->copies;
    if (id && known->bits == bits && known->kind == leaf->kind)
        return note_result(leaf, value, id);
    return read_repeated(writer, value, leaf, bits);
}

uint32_t float_constant(struct spirv_writer *writer, uint32_t lanes, uint32_t bits)
{
    return repeated_constant(writer, IR_FLOAT, lanes, bits);
}
