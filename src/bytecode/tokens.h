/* The layout of Direct3D 9's shader tokens, which are 32-bit little-endian words. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define VERTEX_VERSION_TOKEN 0xFFFE0000U
#define PIXEL_VERSION_TOKEN 0xFFFF0000U
#define PARAMETER_BIT 0x80000000U /* set in every token after an instruction's first, but def's values */

enum { TOKEN_SIZE = 4 };

/* The first token, then a destination, a predicate and four sources, each with an address token. */
enum { LONGEST_INSTRUCTION = 13 * TOKEN_SIZE };

/* An instruction's first token. */
enum {
    OPCODE_BITS = 0xFFFF,
    COMMENT_OPCODE = 0xFFFE,
    END_TOKEN = 0xFFFF,
    CONTROL_SHIFT = 16, /* a comparison, or the kind of texld */
    LENGTH_SHIFT = 24,  /* how many tokens follow; zero in shader model 1 */
    PREDICATED_BIT = 1 << 28,
    COISSUE_BIT = 1 << 30,
};

/* An operand's token. */
enum {
    INDEX_BITS = 0x7FF,
    RELATIVE_BIT = 1 << 13, /* from shader model 2 on, an address token follows */
    SWIZZLE_SHIFT = 16,     /* or the write mask */
    RESULT_MODIFIER_SHIFT = 20,
    UNKNOWN_RESULT_MODIFIER = 8 << RESULT_MODIFIER_SHIFT,
    MODIFIER_SHIFT = 24, /* or the result's shift */
};

/* The token that follows dcl. */
enum { USAGE_BITS = 0x1F, USAGE_INDEX_SHIFT = 16, TEXTURE_TYPE_SHIFT = 27, TEXTURE_TYPE_2D = 2 };

/* D3DSHADER_PARAM_REGISTER_TYPE */
enum register_type {
    TYPE_TEMP,
    TYPE_INPUT,
    TYPE_CONST,
    TYPE_ADDRESS_OR_TEXTURE,
    TYPE_RASTER_OUT,
    TYPE_COLOR_OUT,
    TYPE_OUTPUT,
    TYPE_INTEGER,
    TYPE_TARGET,
    TYPE_DEPTH,
    TYPE_SAMPLER,
    TYPE_CONST2, /* c2048 to c4095, and so on */
    TYPE_CONST3,
    TYPE_CONST4,
    TYPE_BOOLEAN,
    TYPE_LOOP,
    TYPE_HALF_TEMP,
    TYPE_MISC,
    TYPE_LABEL,
    TYPE_PREDICATE,
};

/* The type is split over two fields. */
#define REGISTER_TYPE_BITS(type) ((uint32_t)(type) % 8 << 28 | (uint32_t)(type) / 8 << 11)

static inline uint32_t register_type_of(uint32_t token)
{
    return (token >> 28 & 7) | (token >> 8 & 0x18);
}

static inline uint32_t load_half(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8;
}

static inline bool is_little_endian(void)
{
    const uint32_t one = 1;
    return *(const uint8_t *)&one;
}

/* Compilers do not always see that the four bytes are one load. */
static inline uint32_t load_token(const uint8_t *bytes)
{
    uint32_t token = 0;
    memcpy(&token, bytes, sizeof token);
    return is_little_endian() ? token : load_half(bytes) | load_half(bytes + 2) << 16;
}

/* The bytes that follow a comment's token. */
static inline uint32_t comment_size(uint32_t token)
{
    return (token >> 16 & 0x7FFF) * TOKEN_SIZE;
}

/* The four letters that open a comment and say what it holds. */
#define COMMENT_TAG(a, b, c, d) ((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | (uint32_t)(d) << 24)
