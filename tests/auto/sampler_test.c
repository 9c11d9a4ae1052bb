/* The liberties that the interpreter takes with a texture's coordinates. */
#include <criterion/criterion.h>
#include <math.h>

#include "cpu/sampler.h"

/* 1 + 0.375 - 0.375 is 1 in any order. With 2^-25 more in both terms, the first sum in turn must be rounded. */
static float bumped_one(uint32_t variant, float slope)
{
    struct alu alu = {.jitter = {.variant = variant}};
    jitter_seek(&alu.jitter, 1);
    const float matrix[4] = {1, 0, -1, 0};
    return bump_coordinate(&alu, vec4_splat(1), vec4_splat(slope), matrix).at[X];
}

Test(sampler, a_bump_that_cancels_may_still_move_a_whole_coordinate)
{
    uint32_t below = 0;
    for (uint32_t variant = 0; variant < 100; variant++) {
        const float moved = bumped_one(variant, 0.375F + 0x1p-25F);
        cr_expect_lt(fabsf(moved - 1), 4e-6F);
        cr_expect(moved == 1 || variant > JITTER_GENTLE_VARIANTS);
        cr_expect_eq(bumped_one(variant, 0.375F), 1, "what is exact stays so");
        below += moved < 1;
    }
    cr_expect_gt(below, 0, "some variant reads the texel before");
}
