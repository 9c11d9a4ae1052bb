/* --auto against back ends whose faults are known: the interpreter, run on a shader with one word changed. */
#include <criterion/criterion.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "common/files.h"
#include "harness.h"

TestSuite(automatic, .init = enter_folder, .fini = remove_folder);

static struct observed run_shader(const char *text, struct faulty faulty)
{
    put_file("shader", text);
    return run_with((struct settings){.save_folder = "."}, "shader", faulty);
}

#define ALL_COORDINATES                                                                                                \
    "mov oT0, c0 mov oT1, c1 mov oT2, c2 mov oT3, c3 mov oT4, c4 mov oT5, c5 mov oT6, c6 mov oT7, c7 "

static const struct {
    const char *shader;
    const char *right;
    const char *wrong;
} faults[] = {
    {"ps_1_4 cnd r0, c0, c1, c2", "c1, c2", "c2, c1"},
    {"ps_1_1 add_sat r0, v0, v1", "add_sat", "add"},
    {"ps_1_1 tex t0 texbem t1, t0 mov r0, t1", "texbem", "texbeml"},
    {"ps_2_0 def c0, 0.25, 0, 0, 0 dcl t0 mul oC0, t0, c0.x", "0.25", "0.25001"},
    {"ps_2_0 dcl t0 texkill t0 mov oC0, c0", "texkill t0", "texkill t0.xyz"},
    {"ps_2_0 mov oC0, c0 mov oDepth, c1.x", "c1.x", "c1.y"},
    {"ps_2_x dcl t0 mov r0, c0 setp_ge p0, t0, c1 (p0) mov r0, c2 mov oC0, r0", "setp_ge", "setp_gt"},
    {"ps_3_0 dcl_texcoord0 v0 dcl_2d s0 texldb oC0, v0, s0", "texldb", "texld"},
    {"ps_3_0 dcl_texcoord0 v0 dsy oC0, v0 mov oC3, c0", "oC3, c0", "oC3, c1"},
    {"ps_3_0 dcl vFace cmp oC0, vFace, c0, c1", "vFace, c0, c1", "vFace, c0, c0"},
    {"ps_3_0 dcl_texcoord0 v0 sincos r0.xy, v0.x mov oC0, r0.xyxy", "r0.xyxy", "r0.yxxy"},
    {"ps_3_0 dcl_texcoord0 v0 dcl_cube s0 texld oC0, v0, s0", "oC0, v0", "oC0, v0.xzyw"},
    {"vs_1_1 def c0, 0, 0, 0, 0 mov oPos, v0 rsq r0, c0.x mov oT0, r0", "oT0, r0", "oT0, -r0"},
    {"vs_1_1 m4x4 oPos, v0, c0", "m4x4", "m3x4"},
    {"vs_1_1 m4x4 oPos, v0, c0 " ALL_COORDINATES, "m4x4", "m3x4"},
    {"vs_1_1 m4x4 oPos, v0, c0 " ALL_COORDINATES, "oT0, c0", "oT0, c1"},
    {"vs_1_1 m4x4 oPos, v0, c0 " ALL_COORDINATES, "oT7, c7", "oT7, c6"},
    {"vs_1_1 mov oPos, v0 mov oFog, c0.x", "c0.x", "c0.y"},
    {"vs_2_0 dcl_position v0 mova a0.x, v0.x mov oPos, c9[a0.x]", "c9[", "c10["},
    {"vs_2_0 mov oPos, c0 if b3 mov oD1, c1 else mov oD1, c2 endif", "oD1, c2", "oD1, c1"},
    {"vs_3_0 dcl_position o0 dcl_normal o1.xy dcl_color1 o1.zw mov o0, c0 mov o1, c1", "o1, c1", "o1, c1.xywz"},
};

Test(automatic, each_small_fault_is_caught_and_none_is_invented)
{
    for (size_t i = 0; i < LENGTH_OF(faults); i++) {
        cr_expect_eq(run_shader(faults[i].shader, with_fault(NULL, NULL)).counts.passed, 1, "%s", faults[i].shader);
        struct observed observed = run_shader(faults[i].shader, with_fault(faults[i].right, faults[i].wrong));
        cr_expect_eq(observed.counts.failed, 1, "%s: %s", faults[i].shader, faults[i].wrong);
        cr_expect_eq(observed.picture_count, 1);
        cr_expect_eq(strstr(observed.log, "shader: error: faulty: trial "), observed.log, "%s", observed.log);
    }
}

Test(automatic, a_saved_case_fails_until_the_fault_is_mended)
{
    for (size_t i = 0; i < LENGTH_OF(faults); i++) {
        struct faulty faulty = with_fault(faults[i].right, faults[i].wrong);
        run_shader(faults[i].shader, faulty);
        cr_expect_eq(play_scene("shader.faulty.scene", faulty), VERDICT_FAILED, "%s", faults[i].shader);
        cr_expect_eq(play_scene("shader.faulty.scene", with_fault(NULL, NULL)), VERDICT_PASSED, "%s", faults[i].shader);
        unlink("shader.faulty.scene");
    }
}

Test(automatic, shaders_of_one_name_are_saved_apart_and_a_failed_save_is_an_error)
{
    put_file("a.psh", "ps_1_1 mov r0, c0");
    put_file("a_psh", "ps_1_1 mov r0, 1-c0");
    run_with((struct settings){.save_folder = "."}, "a.psh a_psh", with_fault("c0", "c1"));
    cr_expect_eq(access("a_psh.faulty.scene", F_OK), 0);
    cr_expect_eq(access("a_psh.faulty.2.scene", F_OK), 0);
    struct observed observed = run_with((struct settings){.save_folder = "a.psh"}, "a.psh", with_fault("c0", "c1"));
    cr_expect_eq(observed.status, STATUS_USAGE_OR_IO);
}

/* ---- What a correct driver may do ---- */

Test(automatic, a_back_end_that_only_rounds_differently_passes)
{
    struct faulty rounding = with_fault(NULL, NULL);
    rounding.variant = 1001;
    struct observed observed = run_with((struct settings){.generate_count = 26}, "", rounding);
    cr_expect_eq(observed.counts.passed, 26, "%s", observed.log);
}

static struct counts run_changing(const char *shader, float (*change)(float value))
{
    struct faulty faulty = with_fault(NULL, NULL);
    faulty.change_value = change;
    return run_shader(shader, faulty).counts;
}

static float infinity_to_nan(float value)
{
    return isinf(value) ? NAN : value;
}

Test(automatic, an_infinity_may_arrive_as_nan_only_through_interpolation)
{
    cr_expect_eq(run_changing("vs_1_1 def c0, 0, 0, 0, 0 rsq oPos, c0.x", infinity_to_nan).passed, 1);
    cr_expect_eq(run_changing("ps_2_0 def c0, 0, 0, 0, 0 rsq r0, c0.x mov oC0, r0", infinity_to_nan).failed, 1);
}

static float off_by_vulkans_bound(float value)
{
    return fabsf(value) <= 1 ? value + 0x1p-11F : value;
}

static float off_by_far_more(float value)
{
    return fabsf(value) <= 1 ? value + 0x1p-7F : value;
}

Test(automatic, sines_are_held_to_vulkans_bound)
{
    const char *shader = "ps_3_0 dcl_texcoord0 v0 sincos r0.xy, v0.x mov oC0, r0.xyxy";
    cr_expect_eq(run_changing(shader, off_by_vulkans_bound).passed, 1);
    cr_expect_eq(run_changing(shader, off_by_far_more).failed, 1);
}

Test(automatic, only_opengl_may_compare_nan_the_other_way)
{
    const char *shader = "ps_3_0 mov r0, c3 setp_ge p0, c0, r0 mov r1, c1 (!p0) mov r1, c2 mov oC0, r1";
    struct faulty faulty = with_fault("setp_ge p0, c0, r0\nmov r1, c1\n(!p0)", "setp_lt p0, c0, r0\nmov r1, c1\n(p0)");
    uint32_t caught = 0;
    put_file("shader", shader);
    for (uint32_t seed = 1; seed <= 12; seed++) {
        faulty.id = BACKEND_VULKAN;
        caught += run_with((struct settings){.seed = seed}, "shader", faulty).counts.failed;
        faulty.id = BACKEND_GL;
        cr_expect_eq(run_with((struct settings){.seed = seed}, "shader", faulty).counts.passed, 1);
    }
    cr_expect_gt(caught, 0);
}

Test(automatic, samples_that_no_specification_fixes_are_left_out)
{
    const char *between_faces = "ps_3_0 dcl_texcoord0 v0 dcl_cube s0 texld oC0, v0.xxxx, s0";
    cr_expect_eq(run_shader(between_faces, with_fault("v0.x,", "v0.y,")).counts.failed, 0);
    const char *at_nan =
        "ps_3_0 def c0, 0, 0, 0, 0 dcl_2d s0 rcp r0, c0.x frc r0, r0 sincos r1.xy, r0.x texld oC0, r1, s0";
    cr_expect_eq(run_shader(at_nan, with_fault("oC0, r1", "oC0, c1")).counts.failed, 0);
}

Test(automatic, a_sum_may_be_regrouped_across_instructions)
{
    const char *shader = "ps_3_0 def c1, 0.00001, 100, 0.000015, 0 mov r1, c0 "
                         "add r0, r1, -c0 add r0, r0, c1.x mul oC0, r0, c1.y";
    struct faulty regrouped = with_fault("-c0\nadd r0, r0, c1.x", "c1.x\nadd r0, r0, -c0");
    cr_expect_eq(run_shader(shader, regrouped).counts.passed, 1);
    cr_expect_eq(run_shader(shader, with_fault("r0, c1.x", "r0, c1.z")).counts.failed, 1);
}

Test(automatic, only_opengl_may_interpolate_what_a_pixel_adds_to_its_input)
{
    struct faulty faulty = with_fault(NULL, NULL);
    faulty.change_value = infinity_to_nan;
    const char *on_input = "ps_2_0 def c0, 0, 0, 0, 0 dcl t0 rcp r0, c0.x mov r1, t0 add r0, r1, r0 mov oC0, r0";
    cr_expect_eq(run_shader(on_input, faulty).counts.failed, 1);
    faulty.id = BACKEND_GL;
    cr_expect_eq(run_shader(on_input, faulty).counts.failed, 0);
    const char *on_constant = "ps_2_0 def c0, 0, 0, 0, 0 rcp r0, c0.x add r0, c1, r0 mov oC0, r0";
    cr_expect_eq(run_shader(on_constant, faulty).counts.failed, 1);
}

#define COUNT_IF_POSITIVE "add r1, v0, r0 cmp r1, r1, c0.y, c0.x add r2, r2, r1 "
#define FIVE_TIMES(text) text text text text text

/* The colour changes only if all of 25 sums become NaN and each then fails its test, which chance would not find. */
Test(automatic, opengl_may_interpolate_every_such_sum_at_once)
{
    const char *shader = "ps_3_0 def c0, 0, 1, 0.5, 0 dcl_texcoord v0 rcp r0, c0.x mov r2, c0.x " FIVE_TIMES(
        FIVE_TIMES(COUNT_IF_POSITIVE)) "cmp oC0, -r2, c0.z, c0.y";
    struct faulty faulty = with_fault("c0.z, c0.y", "c0.z, c0.z");
    cr_expect_eq(run_shader(shader, faulty).counts.failed, 1);
    faulty.id = BACKEND_GL;
    cr_expect_eq(run_shader(shader, faulty).counts.failed, 0);
}

/* Only a texel of exactly 0.3125 changes x, which no random choice would find. Zero times the texel is still zero. */
Test(automatic, just_what_depends_on_an_unspecified_sample_is_left_out)
{
    const char *shader = "ps_3_0 def c0, 0, 0.3125, 1, 0 dcl_2d s0 rcp r1, c0.x texld r0, r1, s0 mul r1, r0, c0.x "
                         "add r0, r0, -c0.y cmp r1.x, -r0_abs.x, c0.z, c0.x add oC0, r1, c1";
    cr_expect_eq(run_shader(shader, with_fault("texld r0, r1, s0", "mov r0, c0.y")).counts.passed, 1);
    cr_expect_eq(run_shader(shader, with_fault("r1, c1", "r1, c1.xyzz")).counts.failed, 1);
}

/* The direction's length grows fast from pixel to pixel, which does not move its place on the cube. */
Test(automatic, the_derivatives_of_a_cube_may_be_taken_on_its_face)
{
    const char *shader = "ps_3_0 def c0, 0.2, 12, 4, 1 dcl_texcoord0 v0 dcl_cube s0 mul r0, v0, c0 mov r0.yzw, c0.xxwz "
                         "mul r1.x, v0.z, c0.y exp r1, r1.x mul r0.xyz, r0, r1 texldb oC0, r0, s0";
    cr_expect_eq(run_shader(shader, with_fault("r0, r1\n", "r0, c0.w\n")).counts.passed, 1);
    cr_expect_eq(run_shader(shader, with_fault("oC0, r0", "oC0, r0.xyzy")).counts.failed, 1);
}

/* ---- Shaders that show little, or cost much ---- */

Test(automatic, a_shader_that_shows_nothing_is_skipped_and_not_passed)
{
    const char *noise = "ps_2_0 def c0, 0.3, 43210.9, 0, 0 rsq r0, c0.x mul r0, r0, c0.y frc r0, r0 mov oC0, r0";
    cr_expect_eq(run_shader(noise, with_fault(NULL, NULL)).counts.skipped, 1);
    const char *killer = "ps_2_0 def c0, -1, 0, 0, 0 mov r0, c0 texkill r0 mov oC0, r0";
    cr_expect_eq(run_shader(killer, with_fault(NULL, NULL)).counts.skipped, 1);
}

Test(automatic, a_shader_that_kills_all_that_is_near_gets_far_inputs)
{
    const char *shader = "ps_2_0 def c0, -512, 0, 0, 0 dcl t0 add r0, t0.z, c0.x texkill r0 mov oC0, c1";
    cr_expect_eq(run_shader(shader, with_fault("oC0, c1", "oC0, c2")).counts.failed, 1);
}

Test(automatic, the_budget_ends_an_endless_shader_before_a_driver_sees_it)
{
    struct faulty lost = with_fault(NULL, NULL);
    lost.status = DRAW_FAILED;
    put_file("shader",
             "ps_3_0 defi i0, 255, 0, 0, 0 rep i0 rep i0 rep i0 rep i0 endrep endrep endrep endrep mov oC0, c0");
    struct observed observed = run_with((struct settings){.budget = 1}, "shader", lost);
    cr_expect_eq(observed.counts.skipped, 1);
    cr_expect_not_null(strstr(observed.log, "budget of 1 million instructions ran out after 0 trials"), "%s",
                       observed.log);
}

Test(automatic, a_long_shader_shows_progress_and_passes_on_the_trials_that_fit)
{
    put_file("shader", "ps_3_0 defi i0, 50, 0, 0, 0 rep i0 rep i0 nop endrep endrep mov oC0, c0");
    struct observed observed = run_with((struct settings){.budget = 7}, "shader", with_fault(NULL, NULL));
    cr_expect_eq(observed.counts.passed, 1);
    cr_expect_not_null(strstr(observed.log, "ran out after 2 trials"), "%s", observed.log);
    cr_expect_gt(observed.progress_count, 3);
}

Test(automatic, a_failed_draw_fails_and_one_that_the_device_cannot_do_is_skipped)
{
    struct faulty faulty = with_fault(NULL, NULL);
    faulty.status = DRAW_FAILED;
    struct observed observed = run_shader("ps_1_1 mov r0, c0", faulty);
    cr_expect(observed.counts.failed == 1 && observed.is_retired);
    cr_expect_eq(play_scene("shader.faulty.scene", with_fault(NULL, NULL)), VERDICT_PASSED);
    faulty.status = DRAW_UNSUPPORTED;
    observed = run_shader("ps_1_1 mov r0, c0", faulty);
    cr_expect(observed.counts.skipped == 1 && !observed.is_retired);
    cr_expect_not_null(strstr(observed.log, "the device says no"));
}

/* ---- Inputs ---- */

Test(automatic, a_folder_gives_its_shaders_and_each_block_of_an_effect)
{
    put_file("good.psh", "#include \"body.inc\"");
    put_file("body.inc", "ps_1_1 mov r0, v0");
    put_file("broken.psh", "ps_1_1 move r0, v0");
    put_file("notes.txt", "Nothing to see.");
    put_file("effect.fx", "technique T { pass P { VertexShader = asm { vs_1_1 mov oPos, v0 };\n"
                          "PixelShader = asm { ps_1_1 mov r0, c0 }; } }");
    struct observed observed = run_with((struct settings){.verbose = true}, ".", with_fault(NULL, NULL));
    cr_expect_eq(observed.counts.passed, 4);
    cr_expect_eq(observed.counts.failed, 1);
    cr_expect_not_null(strstr(observed.log, "broken.psh:1:8: error"), "%s", observed.log);
    cr_expect_eq(run_with((struct settings){0}, "notes.txt", with_fault(NULL, NULL)).counts.failed, 1);
}

Test(automatic, compiled_effects_give_their_shaders_packed_or_not)
{
    struct strbuf content = {0};
    cr_assert_null(file_read(EFFECT_SAMPLES "/tint.fxo", &content));
    cr_assert_null(file_write("tint.fxo", content.data, content.size));
    strbuf_free(&content);
    cr_assert_null(file_read(EFFECT_SAMPLES "/tint-lzx.xnb", &content));
    cr_assert_null(file_write("tint.xnb", content.data, content.size));
    strbuf_free(&content);

    struct observed plain = run_with((struct settings){.trials = 1}, "tint.fxo", with_fault(NULL, NULL));
    cr_expect(plain.counts.passed >= 5 && plain.counts.failed == 0, "%s", plain.log);
    struct observed both = run_with((struct settings){.trials = 1}, ".", with_fault("oC0, c", "oC0, -c"));
    cr_expect_eq(both.counts.passed + both.counts.failed, 2 * plain.counts.passed);
    cr_expect_not_null(strstr(both.log, "./tint.fxo:Plain.Only.ps: error: "), "%s", both.log);
}

Test(automatic, a_missing_file_and_a_folder_without_shaders_are_errors)
{
    cr_expect_eq(run_with((struct settings){0}, "missing", with_fault(NULL, NULL)).status, STATUS_USAGE_OR_IO);
    cr_expect_eq(run_with((struct settings){0}, ".", with_fault(NULL, NULL)).status, STATUS_USAGE_OR_IO);
}
