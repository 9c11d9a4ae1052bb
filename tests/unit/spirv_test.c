/* Which instructions the SPIR-V holds. The validator checks its form, and the scenes what it computes. */
#include <stdio.h>
#include <stdlib.h>

#include <spirv/unified1/spirv.h>

#include "support.h"

enum { HEADER_WORDS = 5 };

static const d3dsh_result *spirv_of(const char *text, d3dsh_float_mode mode)
{
    return must_translate(text, OPTIONS(.target = D3DSH_TARGET_SPIRV, .float_mode = mode));
}

static uint32_t count_of(const d3dsh_result *result, SpvOp op)
{
    const uint32_t *words = result->code;
    uint32_t count = 0;
    for (size_t i = HEADER_WORDS; i < result->code_size / sizeof *words; i += words[i] >> SpvWordCountShift)
        count += (words[i] & SpvOpCodeMask) == (uint32_t)op;
    return count;
}

Test(spirv, is_version_1_0)
{
    const uint32_t *words = spirv_of("ps_1_1\nmov r0, v0\n", D3DSH_FLOAT_STRICT)->code;
    cr_expect_eq(words[0], SpvMagicNumber);
    cr_expect_eq(words[1], 0x00010000);
}

Test(spirv, cnd_is_one_ordered_comparison_and_one_select)
{
    const d3dsh_result *result = spirv_of("ps_1_4\ncnd r0, v0, c0, c1\n", D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpFOrdGreaterThan), 1);
    cr_expect_eq(count_of(result, SpvOpSelect), 1);
}

Test(spirv, if_comp_is_a_structured_selection)
{
    const d3dsh_result *result =
        spirv_of("ps_2_x\nif_ne c0.x, c1.y\nmov r0, c2\nelse\nmov r0, c3\nendif\nmov oC0, r0\n", D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpFUnordNotEqual), 1);
    cr_expect_eq(count_of(result, SpvOpSelectionMerge), 1);
    cr_expect_eq(count_of(result, SpvOpBranchConditional), 1);
}

Test(spirv, straight_code_keeps_registers_out_of_memory)
{
    const d3dsh_result *result =
        spirv_of("ps_2_0\nmov r0, c0\nadd r0.xy, r0, c0.w\nmov r1, r0.wzyx\nmov oC0, r1\n", D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpLoad), 1, "c0, once");
    cr_expect_eq(count_of(result, SpvOpStore), 1, "the colour");
}

Test(spirv, a_product_that_keeps_coming_back_is_one_function)
{
    const d3dsh_result *result = spirv_of("vs_1_1\ndcl_position v0\nm4x4 oPos, v0, c0\n", D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpFunctionCall), 4);
    cr_expect_eq(count_of(result, SpvOpFOrdEqual), 2);
}

Test(spirv, a_product_is_a_function_from_its_first_use_and_for_all_widths)
{
    const d3dsh_result *result = spirv_of("ps_2_0\nmov r0, c0\nmul r0.xy, r0, c1\nmul r0.xyz, r0, c2\nmul r0, r0, c3\n"
                                          "mul r0.yw, r0, c4\nmul r0, r0, c5\nmul r0.zw, r0, c6\nmov oC0, r0\n",
                                          D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpFunctionCall), 6);
    cr_expect_eq(count_of(result, SpvOpFMul), 1);
}

Test(spirv, the_products_of_the_position_are_counted_apart_from_the_others)
{
    const d3dsh_result *result =
        spirv_of("vs_1_1\ndcl_position v0\nm4x4 oPos, v0, c0\nm4x3 oT0.xyz, v0, c4\n", D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpFunctionCall), 4, "the position's");
    cr_expect_eq(count_of(result, SpvOpDot), 3, "too few for a function");
}

Test(spirv, an_input_is_loaded_once_whatever_the_branches)
{
    const d3dsh_result *result =
        spirv_of("ps_3_0\ndcl_texcoord v0\ndefb b0, true\nif b0\ntexkill v0\nelse\ntexkill v0.xy\nendif\nmov oC0, v0\n",
                 D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpLoad), 1);
}

Test(spirv, first_lanes_need_no_shuffle)
{
    const d3dsh_result *result =
        spirv_of("ps_2_0\ndcl t0\ndcl_2d s0\nadd r0.xyz, t0, c0\nadd r0.xy, r0, c1\ntexld r0, r0, s0\nmov oC0, r0\n",
                 D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpVectorShuffle), 0);
}

Test(spirv, a_scalar_joins_a_vector_by_one_insertion)
{
    const d3dsh_result *result = spirv_of("ps_2_0\nfrc r0.xyz, c0\nexp r0.w, c1.x\nmov oC0, r0\n", D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpCompositeInsert), 1);
    cr_expect_eq(count_of(result, SpvOpVectorShuffle) + count_of(result, SpvOpCompositeConstruct), 0);
}

Test(spirv, cmp_of_a_negated_size_is_one_test_for_zero)
{
    const d3dsh_result *result = spirv_of("ps_3_0\ncmp oC0, -c0_abs, c1, c2\n", D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpFOrdEqual), 1);
    cr_expect_eq(count_of(result, SpvOpFNegate) + count_of(result, SpvOpExtInst), 0);
}

Test(spirv, a_swizzle_is_written_once)
{
    const d3dsh_result *result = spirv_of(
        "ps_2_0\nfrc r0, c0.wzyx\nadd r1, r0.yxzw, c0.wzyx\nadd r1, r1, r0.yxzw\nmov oC0, r1\n", D3DSH_FLOAT_STRICT);
    cr_expect_eq(count_of(result, SpvOpVectorShuffle), 2);
}

Test(spirv, a_vector_that_several_products_share_is_tested_for_zero_once)
{
    const char *text = "vs_1_1\ndcl_position v0\nmov oPos, v0\ndp4 oT0.x, v0, c0\ndp4 oT0.y, v0, c1\n";
    cr_expect_eq(count_of(spirv_of(text, D3DSH_FLOAT_STRICT), SpvOpFOrdEqual), 3, "v0 and two rows");
    cr_expect_eq(count_of(spirv_of(text, D3DSH_FLOAT_IEEE), SpvOpFOrdEqual), 0);
}

Test(spirv, a_dot_that_feeds_the_position_is_a_chain)
{
    const d3dsh_result *result =
        spirv_of("vs_1_1\ndcl_position v0\ndp4 oPos, v0, c0\ndp4 oT0, v0, c1\n", D3DSH_FLOAT_IEEE);
    cr_expect_eq(count_of(result, SpvOpFAdd), 3);
    cr_expect_eq(count_of(result, SpvOpDot), 1);
}

Test(spirv, many_equal_constants_are_declared_once)
{
    enum { DISTINCT = 500, LINE = 96 };
    char *text = malloc((size_t)2 * DISTINCT * LINE);
    cr_assert_not_null(text);
    int length = sprintf(text, "ps_3_sw\ndcl_texcoord v0\nmov r0.x, v0.x\n");
    for (int i = 0; i < 2 * DISTINCT; i++)
        length += sprintf(text + length, "def c%d, %d.5, 0, 0, 0\nadd r0.x, r0.x, c%d.x\n", i, i % DISTINCT, i);
    (void)sprintf(text + length, "mov oC0, r0.x\n");
    cr_expect_eq(count_of(spirv_of(text, D3DSH_FLOAT_STRICT), SpvOpConstant), DISTINCT);
    free(text);
}

Test(spirv, types_stay_unique_among_thousands_of_constants)
{
    enum { CONSTANTS = 3000, LINE = 96 };
    char *text = malloc((size_t)CONSTANTS * LINE);
    cr_assert_not_null(text);
    int length = sprintf(text, "ps_3_sw\ndcl_texcoord v0\nmov r0, v0\nif b0\nadd r0, r0, v0\nendif\n");
    for (int i = 0; i < CONSTANTS; i++)
        length += sprintf(text + length, "def c%d, %d.5, 0, 0, 0\nadd r0.x, r0.x, c%d.x\n", i, i, i);
    (void)sprintf(text + length, "mov r1, r0\nif b1\nadd r1, r1, v0\nendif\nadd oC0, r0, r1\n");
    const d3dsh_result *result = spirv_of(text, D3DSH_FLOAT_STRICT);
    cr_expect_geq(count_of(result, SpvOpConstant), CONSTANTS);
    cr_expect_eq(count_of(result, SpvOpTypePointer), 5, "to an input, an output, a local, the block and its vectors");
    free(text);
}
