/* Reads textures as Direct3D 9's samplers do. */
#pragma once

#include "cpu/arithmetic.h"
#include "scene/draw.h"

/* Each is the step from one thread's number to that neighbour's. */
enum neighbour { NEIGHBOUR_ACROSS = 1, NEIGHBOUR_DOWN = 2 };

/* The change of a value from one pixel of a block to the next, in the row or column of `thread`. */
struct vec4 block_change(struct alu *alu, const struct vec4 values[THREADS], uint32_t thread, enum neighbour neighbour);

/* Adds du and dv, the x and y of `bump`, through a matrix m00, m01, m10, m11. */
struct vec4 bump_coordinate(struct alu *alu, struct vec4 coordinate, struct vec4 bump, const float matrix[4]);

/* False if every level gives the same sample. */
static inline bool sampler_needs_level(const struct sampler *sampler)
{
    return sampler->texture && (sampler->texture->level_count > 1 || sampler->min_filter != sampler->mag_filter);
}

/* Fills `block` with the coordinates, as a driver may have them when it takes their changes for `thread`. */
void sampler_prepare_block(const struct sampler *sampler, const struct vec4 coordinates[THREADS], uint32_t thread,
                           struct jitter *jitter, struct vec4 block[THREADS]);

/* The mip level that these changes of the coordinate from pixel to pixel call for. It may be infinite. */
float sampler_level(const struct sampler *sampler, struct vec4 coordinate, struct vec4 across, struct vec4 down,
                    struct jitter *jitter);

/* Adds the sampler's own bias to the level. A depth texture is compared with the coordinate's z. */
struct vec4 sampler_read(const struct sampler *sampler, struct vec4 coordinate, float level, struct jitter *jitter);
/* For one thread of a block, at the level that its neighbours' coordinates call for. */
struct vec4 sampler_read_in_block(const struct sampler *sampler, const struct vec4 coordinates[THREADS],
                                  uint32_t thread, struct alu *alu);
