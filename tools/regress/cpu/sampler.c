/* Addressing, filtering, the faces of a cube and the choice of mip level. */
#include "cpu/sampler.h"

#include <math.h>
#include <string.h>

#include "cpu/precision.h"

enum { AXES = 3, ON_BORDER = -1 };

static const float LARGEST_COORDINATE = 1e6F;

/* For each face, the axes of the direction that run right and down on it, and their signs. */
static const struct face {
    enum channel right;
    float right_sign;
    enum channel down;
    float down_sign;
} faces[CUBE_FACES] = {{Z, -1, Y, -1}, {Z, 1, Y, -1}, {X, 1, Z, 1}, {X, 1, Z, -1}, {X, 1, Y, -1}, {X, -1, Y, -1}};

struct vec4 block_change(struct alu *alu, const struct vec4 values[THREADS], uint32_t thread, enum neighbour neighbour)
{
    /* A driver may take one change for the whole block. */
    uint32_t from = jitter_coin(&alu->jitter) ? 0 : thread & ~(uint32_t)neighbour;
    return alu_difference(alu, values[from + neighbour], values[from]);
}

struct vec4 bump_coordinate(struct alu *alu, struct vec4 coordinate, struct vec4 bump, const float matrix[4])
{
    /* Two terms that cancel each other leave the coordinate as it is only if they are added first. */
    bool adds_in_turn = jitter_is_harsh(&alu->jitter) && jitter_coin(&alu->jitter);
    for (uint32_t axis = X; axis <= Y; axis++) {
        float first = alu_multiply(alu, matrix[axis], bump.at[X]);
        float second = alu_multiply(alu, matrix[2 + axis], bump.at[Y]);
        float place = coordinate.at[axis];
        coordinate.at[axis] = adds_in_turn ? alu_add(alu, alu_add(alu, place, first), second)
                                           : alu_add(alu, place, alu_add(alu, first, second));
    }
    return coordinate;
}

static uint32_t face_of(struct vec4 direction)
{
    uint32_t major = Z;
    if (fabsf(direction.at[Y]) > fabsf(direction.at[major]))
        major = Y;
    if (fabsf(direction.at[X]) > fabsf(direction.at[major]))
        major = X;
    return 2 * major + (direction.at[major] < 0);
}

static struct vec4 onto_face(struct vec4 direction, uint32_t index)
{
    const struct face *face = &faces[index];
    float scale = 0.5F / fabsf(direction.at[index / 2]);
    return vec4_make(face->right_sign * direction.at[face->right] * scale + 0.5F,
                     face->down_sign * direction.at[face->down] * scale + 0.5F, 0, 0);
}

/* How the place on the face changes with the direction, by the quotient rule; signs do not matter. */
static struct vec4 gradient_on_face(struct vec4 direction, struct vec4 gradient)
{
    uint32_t index = face_of(direction);
    float major = direction.at[index / 2];
    float growth = gradient.at[index / 2] / major;
    enum channel right = faces[index].right;
    enum channel down = faces[index].down;
    return vec4_make((gradient.at[right] - direction.at[right] * growth) / (2 * major),
                     (gradient.at[down] - direction.at[down] * growth) / (2 * major), 0, 0);
}

/* A cube's derivatives may be estimated from the places on the face, which is no guide across two faces. */
void sampler_prepare_block(const struct sampler *sampler, const struct vec4 coordinates[THREADS], uint32_t thread,
                           struct jitter *jitter, struct vec4 block[THREADS])
{
    memcpy(block, coordinates, THREADS * sizeof *block);
    if (sampler->texture->type != D3DSH_SAMPLER_CUBE || !jitter_is_harsh(jitter) || jitter_coin(jitter))
        return;
    uint32_t face = face_of(coordinates[thread]);
    float major = coordinates[thread].at[face / 2];
    for (uint32_t other = 0; other < THREADS; other++) {
        float scale = face_of(coordinates[other]) == face ? major / coordinates[other].at[face / 2] : NAN;
        block[other] = vec4_scale(coordinates[other], scale);
    }
}

/* In texels. Vulkan lets a driver take anything from the longest component to sqrt(2) times their sum. */
static float footprint(const struct texture *texture, struct vec4 gradient, float offset)
{
    float u = fabsf(gradient.at[X]) * (float)texture->width;
    float v = fabsf(gradient.at[Y]) * (float)texture->height;
    float w = texture->type == D3DSH_SAMPLER_VOLUME ? fabsf(gradient.at[Z]) * (float)texture->depth : 0;
    float length = sqrtf(u * u + v * v + w * w);
    if (offset < 0 && !isnan(length))
        return fmaxf(u, fmaxf(v, w));
    return offset > 1 ? sqrtf(2) * (u + v + w) : length;
}

float sampler_level(const struct sampler *sampler, struct vec4 coordinate, struct vec4 across, struct vec4 down,
                    struct jitter *jitter)
{
    const struct texture *texture = sampler->texture;
    if (texture->type == D3DSH_SAMPLER_CUBE) {
        across = gradient_on_face(coordinate, across);
        down = gradient_on_face(coordinate, down);
    }
    float offset = jitter_offset(jitter);
    float width = footprint(texture, across, offset);
    float height = footprint(texture, down, offset);
    if (isnan(width + height))
        return NAN;
    /* The logarithm is often a straight line between powers of two, which is off by up to 0.09. */
    return log2f(width > height ? width : height) + (offset != 0 ? copysignf(0.1F, offset) : 0);
}

static int32_t wrapped(int64_t texel, int64_t period)
{
    /* Most textures have such a size, and a division costs as much as the rest of a sample. */
    bool is_power_of_two = (period & (period - 1)) == 0;
    return (int32_t)(is_power_of_two ? texel & (period - 1) : (texel % period + period) % period);
}

/* For a texel outside the texture. */
static int32_t address(enum address_mode mode, int64_t texel, int32_t size)
{
    switch (mode) {
    case ADDRESS_WRAP:
        return wrapped(texel, size);
    case ADDRESS_MIRROR: {
        int32_t place = wrapped(texel, 2 * (int64_t)size);
        return place < size ? place : 2 * size - 1 - place;
    }
    case ADDRESS_CLAMP:
        return texel < 0 ? 0 : size - 1;
    case ADDRESS_MIRROR_ONCE:
        return texel < 0 && texel >= -size ? (int32_t)(-1 - texel) : size - 1;
    case ADDRESS_BORDER:
        break;
    }
    return ON_BORDER;
}

/* What one sample reads at each level. */
struct lookup {
    const struct sampler *sampler;
    enum filter filter;
    struct vec4 coordinate;
    int32_t face;
    struct jitter *jitter;
    bool is_gathering; /* the second texel is wanted even without a weight */
};

/* The texels that count along one axis, with their weights. */
struct span {
    uint32_t count;
    int32_t texels[2];
    float weights[2];
};

static struct span find_span(const struct lookup *lookup, enum channel axis, uint32_t size)
{
    const struct sampler *sampler = lookup->sampler;
    enum address_mode mode =
        sampler->texture->type == D3DSH_SAMPLER_CUBE ? ADDRESS_CLAMP : sampler->address_modes[axis];
    float coordinate = lookup->coordinate.at[axis];
    if (!(fabsf(coordinate) <= LARGEST_COORDINATE))
        coordinate = isfinite(coordinate) ? copysignf(LARGEST_COORDINATE, coordinate) : 0;
    double position = (double)coordinate * size - (lookup->filter == FILTER_LINEAR ? 0.5 : 0);
    float offset = jitter_offset(lookup->jitter);
    /* A whole coordinate is exact at any precision. */
    if (offset != 0 && (coordinate != floorf(coordinate) || fabsf(coordinate) > 64))
        position += offset * (TEXEL_ERROR + fabs(position) * ROUNDING_ERROR);
    int64_t first = (int64_t)position - (position < (double)(int64_t)position);
    float share = lookup->filter == FILTER_LINEAR ? (float)(position - (double)first) : 0;
    struct span span = {.count = share > 0 || lookup->is_gathering ? 2 : 1, .weights = {1 - share, share}};
    for (uint32_t side = 0; side < span.count; side++) {
        int64_t texel = first + side;
        span.texels[side] = texel >= 0 && texel < size ? (int32_t)texel : address(mode, texel, (int32_t)size);
    }
    return span;
}

static struct vec4 read_texel(const struct lookup *lookup, const float *level, struct extent extent,
                              const int32_t at[AXES])
{
    const float *texel = lookup->sampler->border_color;
    if (at[X] != ON_BORDER && at[Y] != ON_BORDER && at[Z] != ON_BORDER)
        texel = level + (((size_t)at[Z] * extent.height + (size_t)at[Y]) * extent.width + (size_t)at[X]) * CHANNELS;
    return vec4_load(texel);
}

static struct vec4 read_level(const struct lookup *lookup, uint32_t level)
{
    const struct texture *texture = lookup->sampler->texture;
    struct extent extent = texture_extent(texture, level);
    struct span columns = find_span(lookup, X, extent.width);
    struct span rows = find_span(lookup, Y, extent.height);
    struct span slices = {1, {lookup->face}, {1}};
    if (texture->type == D3DSH_SAMPLER_VOLUME)
        slices = find_span(lookup, Z, extent.depth);

    struct vec4 sum = vec4_splat(0);
    for (uint32_t z = 0; z < slices.count; z++) {
        for (uint32_t y = 0; y < rows.count; y++) {
            for (uint32_t x = 0; x < columns.count; x++) {
                const int32_t at[AXES] = {columns.texels[x], rows.texels[y], slices.texels[z]};
                struct vec4 texel = read_texel(lookup, texture->levels[level], extent, at);
                if (texture->is_depth)
                    texel = vec4_splat(lookup->coordinate.at[Z] <= texel.at[X] ? 1.0F : 0.0F);
                float weight = columns.weights[x] * rows.weights[y] * slices.weights[z];
                for (uint32_t channel = X; channel < CHANNELS; channel++)
                    sum.at[channel] += weight * texel.at[channel];
            }
        }
    }
    return sum;
}

/* AMD's FETCH4 gives the red of the texel that a point sample reads, and of those to its right and below. */
static struct vec4 fetch_four(const struct sampler *sampler, struct vec4 coordinate, struct jitter *jitter)
{
    static const uint32_t steps[CHANNELS][2] = {{1, 0}, {0, 1}, {1, 1}, {0, 0}};
    const struct texture *texture = sampler->texture;
    const struct lookup lookup = {sampler, FILTER_POINT, coordinate, 0, jitter, .is_gathering = true};
    struct span columns = find_span(&lookup, X, texture->width);
    struct span rows = find_span(&lookup, Y, texture->height);
    struct vec4 reds;
    for (uint32_t channel = X; channel < CHANNELS; channel++) {
        const int32_t at[AXES] = {columns.texels[steps[channel][X]], rows.texels[steps[channel][Y]], 0};
        reds.at[channel] = read_texel(&lookup, texture->levels[0], texture_extent(texture, 0), at).at[X];
    }
    return reds;
}

/* Direct3D 9's depth formats are fixed point, so a reference is clamped to their range. DirectX 8's is in their
 * steps. */
static float depth_reference(const struct sampler *sampler, float z, struct jitter *jitter)
{
    return saturate(sampler->depth_bits ? jitter_round(jitter, z / (exp2(sampler->depth_bits) - 1)) : z);
}

/* Between two faces, drivers differ in the face, and in whether a place on its very edge is clamped. */
static bool is_on_cube_edge(struct vec4 direction)
{
    struct vec4 place = onto_face(direction, face_of(direction));
    return fmaxf(fabsf(place.at[X] - 0.5F), fabsf(place.at[Y] - 0.5F)) > 0.5F - TEXEL_ERROR / 4;
}

/* Hardware gives what it likes for a coordinate or level that is no ordinary number, and for no direction. */
static bool is_specified(const struct texture *texture, struct vec4 coordinate, float level)
{
    float reach = fabsf(coordinate.at[X]) + fabsf(coordinate.at[Y]);
    if (texture->type != D3DSH_SAMPLER_2D)
        reach += fabsf(coordinate.at[Z]);
    if (!(level < INFINITY) || (texture->is_depth && isnan(coordinate.at[Z])))
        return false;
    if (texture->type == D3DSH_SAMPLER_CUBE)
        return reach > 1e-30F && reach < 1e30F && !is_on_cube_edge(coordinate);
    return reach < LARGEST_COORDINATE;
}

static struct vec4 filter_sample(const struct sampler *sampler, struct vec4 coordinate, float level,
                                 struct jitter *jitter)
{
    const struct texture *texture = sampler->texture;
    if (sampler->fetch4 && texture->type == D3DSH_SAMPLER_2D)
        return fetch_four(sampler, coordinate, jitter);
    if (texture->is_depth)
        coordinate.at[Z] = depth_reference(sampler, coordinate.at[Z], jitter);
    level += sampler->lod_bias + jitter_offset(jitter) * LEVEL_ERROR;
    struct lookup lookup = {sampler, level > 0 ? sampler->min_filter : sampler->mag_filter, coordinate,
                            .jitter = jitter};
    if (texture->type == D3DSH_SAMPLER_CUBE) {
        lookup.face = (int32_t)face_of(coordinate);
        lookup.coordinate = onto_face(coordinate, (uint32_t)lookup.face);
    }
    uint32_t last = sampler->mip_filter == MIP_NONE ? 0 : texture->level_count - 1;
    if (!(level > 0 && level < (float)last))
        return read_level(&lookup, level > 0 ? last : 0);
    if (sampler->mip_filter == MIP_POINT)
        return read_level(&lookup, (uint32_t)ceilf(level - 0.5F));

    uint32_t finer = (uint32_t)level;
    float share = level - (float)finer;
    struct vec4 result = read_level(&lookup, finer);
    struct vec4 coarser = share > 0 ? read_level(&lookup, finer + 1) : result;
    for (uint32_t channel = X; share > 0 && channel < CHANNELS; channel++)
        result.at[channel] += share * (coarser.at[channel] - result.at[channel]);
    return result;
}

/* Often some texel, which may equal another value exactly; otherwise any value at all. */
static struct vec4 unspecified_sample(const struct sampler *sampler, struct jitter *jitter)
{
    /* A driver tends to give the same for every such sample, so half of the harsh variants do too. */
    struct jitter everywhere = {.variant = jitter->variant};
    jitter_seek(&everywhere, 0);
    if (jitter_is_harsh(jitter) && jitter->variant % 4 < 2 && !jitter_follows_lineage(jitter))
        jitter = &everywhere;
    struct vec4 anything;
    for (uint32_t channel = X; channel < CHANNELS; channel++)
        anything.at[channel] = jitter_unspecified(jitter, 0);
    float level = jitter_unspecified(jitter, 0);
    return jitter->stand_in != 0 || jitter_coin(jitter) ? anything : filter_sample(sampler, anything, level, jitter);
}

struct vec4 sampler_read(const struct sampler *sampler, struct vec4 coordinate, float level, struct jitter *jitter)
{
    if (!sampler->texture)
        return vec4_make(0, 0, 0, 1);
    if (jitter_varies_unspecified(jitter) && !is_specified(sampler->texture, coordinate, level))
        return unspecified_sample(sampler, jitter);
    return filter_sample(sampler, coordinate, level, jitter);
}

struct vec4 sampler_read_in_block(const struct sampler *sampler, const struct vec4 coordinates[THREADS],
                                  uint32_t thread, struct alu *alu)
{
    float level = 0;
    if (sampler_needs_level(sampler)) {
        struct vec4 block[THREADS];
        sampler_prepare_block(sampler, coordinates, thread, &alu->jitter, block);
        struct vec4 across = block_change(alu, block, thread, NEIGHBOUR_ACROSS);
        struct vec4 down = block_change(alu, block, thread, NEIGHBOUR_DOWN);
        level = sampler_level(sampler, coordinates[thread], across, down, &alu->jitter);
    }
    return sampler_read(sampler, coordinates[thread], level, &alu->jitter);
}
