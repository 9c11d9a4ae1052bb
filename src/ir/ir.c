#include "ir/ir.h"

#include "base/ascii.h"
#include "base/buffer.h"

enum { LONGEST_LABEL = 48 };

const struct ir_op_info ir_ops[] = {
#define OP(id, text, operands, takes, shape) {operands, IR_TAKES_##takes, IR_##shape},
#include "ir/ops.def"
#undef OP
};

#define OP(id, text, operands, takes, shape)                                                                           \
    static_assert((IR_##shape == IR_LEAF) == ((int)IR_##id < IR_LEAF_COUNT), "the leaves must come first");            \
    static_assert((int)IR_##id >= IR_SIMPLE_COUNT ||                                                                   \
                      ((operands) <= 2 && IR_##shape != IR_SCALARS && IR_##shape != IR_TEXTURE),                       \
                  "this row must come later");
#include "ir/ops.def"
#undef OP

const uint16_t ir_mask_patterns[16] = {
    IR_PATTERN(1, 0, 0, 0, 0), IR_PATTERN(1, 0, 0, 0, 0), IR_PATTERN(1, 1, 1, 1, 1), IR_PATTERN(2, 0, 1, 1, 1),
    IR_PATTERN(1, 2, 2, 2, 2), IR_PATTERN(2, 0, 2, 2, 2), IR_PATTERN(2, 1, 2, 2, 2), IR_PATTERN(3, 0, 1, 2, 2),
    IR_PATTERN(1, 3, 3, 3, 3), IR_PATTERN(2, 0, 3, 3, 3), IR_PATTERN(2, 1, 3, 3, 3), IR_PATTERN(3, 0, 1, 3, 3),
    IR_PATTERN(2, 2, 3, 3, 3), IR_PATTERN(3, 0, 2, 3, 3), IR_PATTERN(3, 1, 2, 3, 3), IR_PATTERN(4, 0, 1, 2, 3),
};

const uint16_t ir_whole_patterns[5] = {0, IR_PATTERN(1, 0, 0, 0, 0), IR_PATTERN(2, 0, 1, 1, 1),
                                       IR_PATTERN(3, 0, 1, 2, 2), IR_PATTERN(4, 0, 1, 2, 3)};

/* ROW(first, x, y, z, w) lists first + a * x + b * y + c * z + d * w for all 256 swizzles (a, b, c, d). A factor has a
 * 1 in each two-bit place that is to get that lane: for the mask xz, x goes to the first place (0x01) and z to the
 * other three (0x54). */
#define SUMS_4(sum, x) (sum), (sum) + (x), (sum) + 2 * (x), (sum) + 3 * (x)
#define SUMS_16(sum, x, y)                                                                                             \
    SUMS_4(sum, x), SUMS_4((sum) + (y), x), SUMS_4((sum) + 2 * (y), x), SUMS_4((sum) + 3 * (y), x)
#define SUMS_64(sum, x, y, z)                                                                                          \
    SUMS_16(sum, x, y), SUMS_16((sum) + (z), x, y), SUMS_16((sum) + 2 * (z), x, y), SUMS_16((sum) + 3 * (z), x, y)
#define ROW(first, x, y, z, w)                                                                                         \
    {                                                                                                                  \
        SUMS_64(first, x, y, z), SUMS_64((first) + (w), x, y, z), SUMS_64((first) + 2 * (w), x, y, z),                 \
            SUMS_64((first) + 3 * (w), x, y, z)                                                                        \
    }

/* The first number holds the count of lanes less one. */
/* clang-format off */
const uint16_t ir_masked_patterns[16][256] = {
    ROW(0x000, 0x55, 0x00, 0x00, 0x00), ROW(0x000, 0x55, 0x00, 0x00, 0x00),
    ROW(0x000, 0x00, 0x55, 0x00, 0x00), ROW(0x100, 0x01, 0x54, 0x00, 0x00),
    ROW(0x000, 0x00, 0x00, 0x55, 0x00), ROW(0x100, 0x01, 0x00, 0x54, 0x00),
    ROW(0x100, 0x00, 0x01, 0x54, 0x00), ROW(0x200, 0x01, 0x04, 0x50, 0x00),
    ROW(0x000, 0x00, 0x00, 0x00, 0x55), ROW(0x100, 0x01, 0x00, 0x00, 0x54),
    ROW(0x100, 0x00, 0x01, 0x00, 0x54), ROW(0x200, 0x01, 0x04, 0x00, 0x50),
    ROW(0x100, 0x00, 0x00, 0x01, 0x54), ROW(0x200, 0x01, 0x00, 0x04, 0x50),
    ROW(0x200, 0x00, 0x01, 0x04, 0x50), ROW(0x300, 0x01, 0x04, 0x10, 0x40),
};

const uint8_t ir_picked_pairs[16][256] = {
    ROW(0, 5, 0, 0, 0), ROW(0, 4, 1, 0, 0), ROW(0, 4, 0, 1, 0), ROW(0, 4, 0, 0, 1),
    ROW(0, 1, 4, 0, 0), ROW(0, 0, 5, 0, 0), ROW(0, 0, 4, 1, 0), ROW(0, 0, 4, 0, 1),
    ROW(0, 1, 0, 4, 0), ROW(0, 0, 1, 4, 0), ROW(0, 0, 0, 5, 0), ROW(0, 0, 0, 4, 1),
    ROW(0, 1, 0, 0, 4), ROW(0, 0, 1, 0, 4), ROW(0, 0, 0, 1, 4), ROW(0, 0, 0, 0, 5),
};
/* clang-format on */

#define MASKS_4(mask) (mask) | 1, (mask) | 2, (mask) | 4, (mask) | 8
#define MASKS_16(mask) MASKS_4((mask) | 1), MASKS_4((mask) | 2), MASKS_4((mask) | 4), MASKS_4((mask) | 8)
#define MASKS_64(mask) MASKS_16((mask) | 1), MASKS_16((mask) | 2), MASKS_16((mask) | 4), MASKS_16((mask) | 8)

const uint8_t ir_swizzle_masks[256] = {MASKS_64(1), MASKS_64(2), MASKS_64(4), MASKS_64(8)};

static inline bool fits_a_name(char character)
{
    return ascii_is_letter(character) || ascii_is_digit(character);
}

/* Each run of other characters becomes one underscore, and none ends the name. */
char *ir_put_label(char *cursor, const char *label)
{
    const char *limit = cursor + LONGEST_LABEL;
    for (uint32_t skipped = 0; *label && cursor < limit && skipped < LONGEST_LABEL;) {
        if (!fits_a_name(*label)) {
            label++;
            skipped++;
            continue;
        }
        *cursor++ = '_';
        char character = *label;
        do
            *cursor++ = character;
        while (fits_a_name(character = *++label) && cursor < limit);
    }
    return cursor;
}

char *ir_put_name(char *cursor, struct ir_name name, const char *label)
{
    cursor = ir_put_stem_and_number(cursor, name);
    return label ? ir_put_label(cursor, label) : cursor;
}
