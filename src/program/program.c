#include "program/program.h"

#define NEVER 0
#define RANGE(first, last) ((2 << MODEL_##last) - (1 << MODEL_##first))
#define SINCE(first) RANGE(first, 3_0)
#define ALWAYS SINCE(1_1)

/* Each shape's source count, and whether it has a destination. */
#define OPERANDS_NONE 0, false
#define OPERANDS_SRC1 1, false
#define OPERANDS_SRC2 2, false
#define OPERANDS_COMPARE 2, false
#define OPERANDS_DST 0, true
#define OPERANDS_DST_SRC1 1, true
#define OPERANDS_DST_SRC2 2, true
#define OPERANDS_DST_SRC3 3, true
#define OPERANDS_DST_SRC4 4, true
#define OPERANDS_DST_COMPARE 2, true
#define OPERANDS_DECLARATION 0, true
#define OPERANDS_DEFINITION 0, true

const struct opcode_info opcode_table[OPCODE_COUNT] = {
#define OP(id, text, token, operands, vertex, pixel)                                                                   \
    {text, SHAPE_##operands, OPERANDS_##operands, {vertex, pixel}, token},
#include "program/opcodes.def"
#undef OP
};

static const struct known_version {
    uint8_t major;
    uint8_t minor;
    uint8_t model;
    char names[2][8]; /* by stage; empty where the stage lacks the version */
} known_versions[] = {
    {3, 0, MODEL_3_0, {"vs_3_0", "ps_3_0"}},
    {2, 0, MODEL_2_0, {"vs_2_0", "ps_2_0"}},
    {1, 1, MODEL_1_1, {"vs_1_1", "ps_1_1"}},
    {1, 0, MODEL_1_1, {"vs_1_0", "ps_1_0"}},
    {1, 2, MODEL_1_2, {"", "ps_1_2"}},
    {1, 3, MODEL_1_3, {"", "ps_1_3"}},
    {1, 4, MODEL_1_4, {"", "ps_1_4"}},
    {2, MINOR_EXTENDED, MODEL_2_X, {"vs_2_x", "ps_2_x"}},
    {2, MINOR_SOFTWARE, MODEL_2_X, {"vs_2_sw", "ps_2_sw"}},
    {3, MINOR_SOFTWARE, MODEL_3_0, {"vs_3_sw", "ps_3_sw"}},
};

static const struct known_version *find_version(d3dsh_stage stage, uint32_t major, uint32_t minor)
{
    for (size_t i = 0; i < COUNT_OF(known_versions); i++) {
        const struct known_version *known = &known_versions[i];
        if (known->major == major && known->minor == minor && known->names[stage][0])
            return known;
    }
    return NULL;
}

bool version_make(struct version *version, d3dsh_stage stage, uint32_t major, uint32_t minor)
{
    const struct known_version *known = find_version(stage, major, minor);
    if (known)
        *version = (struct version){stage, (enum model)known->model, known->major, known->minor, 0};
    return known != NULL;
}

const char *version_name(struct version version)
{
    static const char lettered[2][2][8] = {{"vs_2_a", "vs_2_b"}, {"ps_2_a", "ps_2_b"}};
    if (version.profile)
        return lettered[version.stage][version.profile == 'b'];
    return find_version(version.stage, version.major, version.minor)->names[version.stage];
}
