/* The functions that the code defines for itself, where GLSL's own promise too little. */
#include "glsl/writer.h"

struct literal {
    const char *text;
    size_t length;
};

struct helper_text {
    char opening[SHORT_TEXT]; /* of a call */
    uint32_t opening_length;
    struct literal comment;
    struct literal overloads[4]; /* for one lane and up */
};

#define OPENING(text) text, sizeof(text) - 1
/* clang-format off */
#define TEXT(text) {text, sizeof(text) - 1}
#define VECTORS(overload) TEXT(overload("vec2")), TEXT(overload("vec3")), TEXT(overload("vec4"))

#define GUARDED(T, a, b) "mix(" a ", " T "(0.0), equal(" b ", " T "(0.0)))"
#define MUL(T) T " mul(" T " a, " T " b) { return " GUARDED(T, "a", "b") " * " GUARDED(T, "b", "a") "; }\n"
#define SCALE(T) T " scale(" T " x, " T " factor) { return " GUARDED(T, "x", "factor") " * factor; }\n"
#define PRECISE_MUL(T) \
    T " precise_mul(" T " a, " T " b)\n" \
    "{\n" \
    "    precise " T " p = " GUARDED(T, "a", "b") " * " GUARDED(T, "b", "a") ";\n" \
    "    return p;\n" \
    "}\n"
#define PRECISE_SCALE(T) \
    T " precise_scale(" T " x, " T " f) { precise " T " p = " GUARDED(T, "x", "f") " * f; return p; }\n"
#define MIN_NUMBER(T) T " min_number(" T " a, " T " b) { return mix(min(a, b), a, isnan(b)); }\n"
#define MAX_NUMBER(T) T " max_number(" T " a, " T " b) { return mix(max(a, b), a, isnan(b)); }\n"
#define SATURATE(T) \
    T " saturate(" T " x) { return mix(" T "(0.0), min(x, 1.0), greaterThanEqual(x, " T "(1.1754944e-38))); }\n"

static const struct helper_text helper_texts[HELPER_COUNT] = {
    [HELPER_MUL] = {OPENING("mul("), TEXT("// Zero times anything is zero, even infinity or NaN.\n"), {
        TEXT("float mul(float a, float b) { return mix(a, 0.0, b == 0.0) * mix(b, 0.0, a == 0.0); }\n"),
        VECTORS(MUL)}},
    [HELPER_SCALE] = {OPENING("scale("), TEXT("// A factor of zero gives zero, even times infinity or NaN.\n"), {
        TEXT("float scale(float x, float factor) { return mix(x, 0.0, factor == 0.0) * factor; }\n"),
        VECTORS(SCALE)}},
    [HELPER_SUM] = {OPENING("sum("), TEXT("// Adds in a fixed order, which dot does not promise.\n"), {
        {NULL, 0},
        TEXT("float sum(vec2 v) { return v.x + v.y; }\n"),
        TEXT("float sum(vec3 v) { return v.x + v.y + v.z; }\n"),
        TEXT("float sum(vec4 v) { return v.x + v.y + v.z + v.w; }\n")}},

    /* `precise` does not reach into the functions that a precise value comes from. */
    [HELPER_PRECISE_MUL] = {OPENING("precise_mul("), TEXT("// Zero times anything is zero. Never fused.\n"), {
        TEXT("float precise_mul(float a, float b) "
             "{ precise float p = mix(a, 0.0, b == 0.0) * mix(b, 0.0, a == 0.0); return p; }\n"),
        VECTORS(PRECISE_MUL)}},
    [HELPER_PRECISE_SCALE] = {OPENING("precise_scale("), TEXT("// A factor of zero gives zero. Never fused.\n"), {
        TEXT("float precise_scale(float x, float f) { precise float p = mix(x, 0.0, f == 0.0) * f; return p; }\n"),
        VECTORS(PRECISE_SCALE)}},
    [HELPER_PRECISE_SUM] = {OPENING("precise_sum("), TEXT("// Adds in a fixed order. Never fused.\n"), {
        {NULL, 0},
        TEXT("float precise_sum(vec2 v) { precise float s = v.x + v.y; return s; }\n"),
        TEXT("float precise_sum(vec3 v) { precise float s = v.x + v.y + v.z; return s; }\n"),
        TEXT("float precise_sum(vec4 v) { precise float s = v.x + v.y + v.z + v.w; return s; }\n")}},

    /* Given a NaN, a GPU's min and max return the other operand, but llvmpipe's return the second. */
    [HELPER_MIN] = {OPENING("min_number("), TEXT("// Of a NaN and a number, gives the number; min need not.\n"), {
        TEXT(MIN_NUMBER("float")), VECTORS(MIN_NUMBER)}},
    [HELPER_MAX] = {OPENING("max_number("), TEXT("// Of a NaN and a number, gives the number; max need not.\n"), {
        TEXT(MAX_NUMBER("float")), VECTORS(MAX_NUMBER)}},

    /* It compares with the least normal float, since Mesa rewrites abs(x) > 0.0 as x != 0.0, which holds for NaN. */
    [HELPER_SATURATE] = {OPENING("saturate("), TEXT("// NaN gives zero, which clamp does not promise.\n"), {
        TEXT("float saturate(float x) { return mix(0.0, min(x, 1.0), x >= 1.1754944e-38); }\n"),
        VECTORS(SATURATE)}},
};
/* clang-format on */

char *open_helper(struct glsl_writer *writer, char *cursor, enum helper helper, uint32_t lanes)
{
    const struct helper_text *text = &helper_texts[helper];
    writer->overloads |= (uint64_t)1 << (4 * helper + lanes - 1);
    memcpy(cursor, text->opening, SHORT_TEXT);
    return cursor + text->opening_length;
}

char *put_helpers(struct glsl_writer *writer, char *cursor)
{
    const struct helper_text *previous = NULL;
    for (uint64_t left = writer->overloads; left; left &= left - 1) {
        const struct helper_text *helper = &helper_texts[lowest_bit(left) / 4];
        const struct literal *overload = &helper->overloads[lowest_bit(left) % 4];
        cursor = make_room(writer, cursor);
        if (helper != previous)
            cursor = put_bytes(put_text(cursor, "\n"), helper->comment.text, helper->comment.length);
        cursor = put_bytes(cursor, overload->text, overload->length);
        previous = helper;
    }
    return cursor;
}
