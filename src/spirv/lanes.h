/* Makes one result of lanes that lie in others, with as few instructions as it can. */
#pragma once

#include "spirv/writer.h"

/* A lane_source holds the result's ID, and below it the lane or SOURCE_IS_SCALAR. */
enum { SOURCE_IS_SCALAR = 4, SOURCE_ID_SHIFT = 3 };

/* Of the result `id`, which holds `lanes` lanes. Add a lane's number for a later one. */
static inline lane_source first_lane_of(uint32_t id, uint32_t lanes)
{
    return id << SOURCE_ID_SHIFT | (lanes == 1 ? SOURCE_IS_SCALAR : 0);
}

static inline uint32_t id_of(lane_source source)
{
    return source >> SOURCE_ID_SHIFT;
}

static inline uint32_t lane_of(lane_source source)
{
    return source & 3;
}

/* By pattern: bit n is set if a result of n lanes serves for it as it is, as a scalar does for x, and a vector for xy,
 * xyz and xyzw. Bit 0 stands for a scalar too. */
extern const uint8_t served_by[IR_PATTERN_MASK + 1];

static inline bool serves(uint32_t lanes, ir_value value)
{
    return served_by[value & IR_PATTERN_MASK] >> lanes & 1;
}

uint32_t move_lanes(struct spirv_writer *writer, uint32_t kind, lane_source source, ir_value value);

/* The lanes that `value` names of the result that holds `source`. */
static inline uint32_t pick_lanes(struct spirv_writer *writer, uint32_t kind, lane_source source, ir_value value)
{
    return serves(~source & SOURCE_IS_SCALAR, value) ? id_of(source) : move_lanes(writer, kind, source, value);
}

/* The same, if all of the node is the result `id`. */
static inline uint32_t pick_from(struct spirv_writer *writer, const struct ir_node *node, uint32_t id, ir_value value)
{
    return serves(node->lanes, value) ? id : move_lanes(writer, node->kind, first_lane_of(id, node->lanes), value);
}

uint32_t gather_several(struct spirv_writer *writer, uint32_t kind, const lane_source sources[4], uint32_t lanes);

static inline bool are_one_result(const lane_source sources[4])
{
    return ((sources[0] ^ sources[1]) | (sources[0] ^ sources[2]) | (sources[0] ^ sources[3])) <= 3;
}

static inline ir_value pattern_of(const lane_source sources[4], uint32_t lanes)
{
    return ir_lanes_of(0, lanes, lane_of(sources[0]), lane_of(sources[1]), lane_of(sources[2]), lane_of(sources[3]));
}

/* All four sources are set; those past `lanes` repeat the last. */
uint32_t gather(struct spirv_writer *writer, uint32_t kind, const lane_source sources[4], uint32_t lanes);

/* For the few instructions that need a vector of floats with exactly `lanes` lanes. */
uint32_t trimmed(struct spirv_writer *writer, uint32_t vector, uint32_t lanes);
/* The other way, for a vector of two lanes. */
uint32_t padded(struct spirv_writer *writer, uint32_t kind, uint32_t pair);
