#include "spirv/lanes.h"

enum { SERVED_BY_SCALAR = 0x03, SERVED_BY_VECTOR = 0x1C };

const uint8_t served_by[IR_PATTERN_MASK + 1] = {
    [IR_PATTERN(1, 0, 0, 0, 0)] = SERVED_BY_SCALAR,
    [IR_PATTERN(2, 0, 1, 1, 1)] = SERVED_BY_VECTOR,
    [IR_PATTERN(3, 0, 1, 2, 2)] = SERVED_BY_VECTOR,
    [IR_PATTERN(4, 0, 1, 2, 3)] = SERVED_BY_VECTOR,
};

static inline uint32_t pick_key(uint32_t id, ir_value value)
{
    return id << IR_PATTERN_BITS | (value & IR_PATTERN_MASK);
}

static struct memo *recent_pick(struct spirv_writer *writer, uint32_t key)
{
    const uint32_t golden_ratio = 0x9E3779B9;
    return &writer->recent.picks[key * golden_ratio / (UINT32_MAX / MEMO_SLOTS + 1)];
}

NEVER_INLINE uint32_t move_lanes(struct spirv_writer *writer, uint32_t kind, lane_source source, ir_value value)
{
    const uint32_t id = id_of(source);
    const bool is_single = ir_lanes(value) == 1;
    const uint32_t key = pick_key(id, is_single ? value : ir_all_four(value));
    struct memo *pick = recent_pick(writer, key);
    if (pick->key == key)
        return pick->id;
    pick->key = key;
    if (is_single)
        return pick->id = compute(writer, SPV_COMPOSITE_EXTRACT, type_of(writer, kind, 1),
                                  WORDS(id, ir_source_lane(value, 0)));
    if (source & SOURCE_IS_SCALAR)
        return pick->id = compute(writer, SPV_COMPOSITE_CONSTRUCT, type_of(writer, kind, 4), WORDS(id, id, id, id));
    return pick->id = compute(writer, SPV_VECTOR_SHUFFLE, type_of(writer, kind, 4),
                              WORDS(id, id, ir_source_lane(value, 0), ir_source_lane(value, 1),
                                    ir_source_lane(value, 2), ir_source_lane(value, 3)));
}

static inline uint32_t scalar_of(struct spirv_writer *writer, uint32_t kind, lane_source source)
{
    return source & SOURCE_IS_SCALAR ? id_of(source)
                                     : move_lanes(writer, kind, source, ir_copies_of(lane_of(source), 1));
}

static uint32_t construct(struct spirv_writer *writer, uint32_t kind, const lane_source sources[4])
{
    uint32_t scalars[4];
    UNROLLED
    for (uint32_t lane = 0; lane < 4; lane++)
        scalars[lane] = scalar_of(writer, kind, sources[lane]);
    return compute(writer, SPV_COMPOSITE_CONSTRUCT, type_of(writer, kind, 4), scalars, 4);
}

/* One shuffle serves two vectors. Other lanes are inserted, unless they are most. */
NEVER_INLINE uint32_t gather_several(struct spirv_writer *writer, uint32_t kind, const lane_source sources[4],
                                     uint32_t lanes)
{
    if (sources[0] & sources[1] & sources[2] & sources[3] & SOURCE_IS_SCALAR)
        return construct(writer, kind, sources);
    uint32_t vectors[2] = {0, 0};
    uint32_t places[4] = {0, 1, 2, 3};
    uint32_t others = 0;
    uint32_t other_count = 0;
    bool moves = false;
    for (uint32_t lane = 0; lane < lanes; lane++) {
        const uint32_t id = id_of(sources[lane]);
        const uint32_t which = vectors[0] && vectors[0] != id;
        if ((sources[lane] & SOURCE_IS_SCALAR) || (vectors[which] && vectors[which] != id)) {
            others |= 1U << lane;
            other_count++;
            continue;
        }
        vectors[which] = id;
        places[lane] = 4 * which + lane_of(sources[lane]);
        moves |= places[lane] != lane;
    }
    if (2 * other_count > lanes)
        return construct(writer, kind, sources);
    const uint32_t type = type_of(writer, kind, 4);
    uint32_t result = vectors[0];
    if (moves)
        result = compute(writer, SPV_VECTOR_SHUFFLE, type,
                         WORDS(result, vectors[vectors[1] != 0], places[0], places[1], places[2], places[3]));
    for (; others; others &= others - 1) {
        const uint32_t scalar = scalar_of(writer, kind, sources[lowest_bit(others)]);
        result = compute(writer, SPV_COMPOSITE_INSERT, type, WORDS(scalar, result, lowest_bit(others)));
    }
    return result;
}

uint32_t gather(struct spirv_writer *writer, uint32_t kind, const lane_source sources[4], uint32_t lanes)
{
    return are_one_result(sources) ? pick_lanes(writer, kind, sources[0], pattern_of(sources, lanes))
                                   : gather_several(writer, kind, sources, lanes);
}

uint32_t trimmed(struct spirv_writer *writer, uint32_t vector, uint32_t lanes)
{
    if (lanes == 4)
        return vector;
    const uint32_t key = pick_key(vector, ir_whole(0, lanes));
    struct memo *pick = recent_pick(writer, key);
    if (pick->key != key) {
        const uint32_t type = fixed_type(writer, lanes == 2 ? ID_TWO_FLOATS : ID_THREE_FLOATS);
        *pick = (struct memo){
            key, compute_some(writer, SPV_VECTOR_SHUFFLE, type, WORDS(vector, vector, 0, 1, 2), 2 + lanes)};
    }
    return pick->id;
}

uint32_t padded(struct spirv_writer *writer, uint32_t kind, uint32_t pair)
{
    return compute(writer, SPV_VECTOR_SHUFFLE, type_of(writer, kind, 4), WORDS(pair, pair, 0, 1, 1, 1));
}
