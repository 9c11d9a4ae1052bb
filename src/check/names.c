#include "check/names.h"

#include <string.h>

#include "listing/print.h"

static const char *joined(const struct checker *checker, const char *first, const char *second)
{
    char *text = arena_alloc(checker->diagnostics->arena, strlen(first) + strlen(second) + 1);
    *put_text(put_text(text, first), second) = '\0';
    return text;
}

const char *instruction_name(const struct checker *checker, const struct instruction *instruction)
{
    static const char suffixes[][4] = {"", "_gt", "_eq", "_ge", "_lt", "_ne", "_le"};
    const char *text = opcode_table[instruction->opcode].text;
    if (instruction->comparison == COMPARE_NONE || instruction->comparison > COMPARE_LE)
        return text;
    return joined(checker, text, suffixes[instruction->comparison]);
}

const char *operand_name(const struct checker *checker, const struct operand *operand)
{
    return register_name(checker->diagnostics->arena, operand->file, operand->index);
}

const char *file_pattern(enum register_file file)
{
    static const char patterns[REGISTER_FILE_COUNT][7] = {
        [REG_TEMP] = "r#",      [REG_INPUT] = "v#",        [REG_CONST] = "c#",      [REG_TEXTURE] = "t#",
        [REG_ADDRESS] = "a0",   [REG_RASTER_OUT] = "oPos", [REG_COLOR_OUT] = "oD#", [REG_COORD_OUT] = "oT#",
        [REG_OUTPUT] = "o#",    [REG_INTEGER] = "i#",      [REG_BOOLEAN] = "b#",    [REG_TARGET] = "oC#",
        [REG_DEPTH] = "oDepth", [REG_SAMPLER] = "s#",      [REG_LOOP] = "aL",       [REG_MISC] = "vPos",
        [REG_LABEL] = "l#",     [REG_PREDICATE] = "p0",
    };
    return patterns[file];
}

const char *modifier_name(enum source_modifier modifier)
{
    static const char names[SOURCE_MODIFIER_COUNT][6] = {"",    "'-'", "_bias", "_bias", "_bx2", "_bx2", "'1-'",
                                                         "_x2", "_x2", "_dz",   "_dw",   "_abs", "_abs", "'!'"};
    return names[modifier];
}

const char *shift_name(int32_t shift)
{
    static const char names[][4] = {"_d8", "_d4", "_d2", "", "_x2", "_x4", "_x8"};
    assert(shift >= -3 && shift <= 3);
    return names[shift + 3];
}

const char *mask_name(const struct checker *checker, uint32_t mask)
{
    const char *letters = is_ps_1_x(checker->version) ? "rgba" : "xyzw";
    char text[5] = ".";
    size_t length = 1;
    for (uint32_t channel = 0; channel < 4; channel++)
        if (mask >> channel & 1)
            text[length++] = letters[channel];
    return arena_string(checker->diagnostics->arena, text, length);
}

/* The advice comes from the absent opcode's first row whose `present` opcode exists in the version. */
static const struct replacement {
    uint8_t absent;
    uint8_t present;
    char advice[30];
} replacements[] = {
    {OP_CND, OP_CMP, "cmp"},
    {OP_CND, OP_SGE, "sge and mad"},
    {OP_CMP, OP_CND, "cnd"},
    {OP_CMP, OP_SGE, "sge and mad"},
    {OP_SLT, OP_CMP, "cmp"},
    {OP_SGE, OP_CMP, "cmp"},
    {OP_SGN, OP_CMP, "cmp"},
    {OP_SGN, OP_SLT, "slt"},
    {OP_MOVA, OP_SLT, "mov a0.x"},
    {OP_ABS, OP_MAX, "max"},
    {OP_LRP, OP_MAD, "add and mad"},
    {OP_DP2ADD, OP_SLT, "mul and add"},
    {OP_EXPP, OP_EXP, "exp"},
    {OP_LOGP, OP_LOG, "log"},
    {OP_POW, OP_LOG, "log, mul and exp"},
    {OP_NRM, OP_RSQ, "dp3, rsq and mul"},
    {OP_CRS, OP_RSQ, "mul and mad"},
    {OP_LOOP, OP_REP, "rep"},
    {OP_ENDLOOP, OP_ENDREP, "endrep"},
    {OP_TEX, OP_TEXLD, "texld r#, coordinate, s#"},
    {OP_TEX, OP_TEXLD_1_4, "texld r#, t#"},
    {OP_TEXLD_1_4, OP_TEX, "tex"},
    {OP_TEXLD_1_4, OP_TEXLD, "texld r#, coordinate, s#"},
    {OP_TEXLD, OP_TEX, "tex"},
    {OP_TEXLD, OP_TEXLD_1_4, "texld r#, t#"},
    {OP_TEXLD, OP_TEXLDL, "texldl"},
    {OP_TEXLD_1_4, OP_TEXLDL, "texldl"},
    {OP_TEXLDP, OP_TEXLD_1_4, "texld with _dw"},
    {OP_TEXLDP, OP_TEXLDL, "texldl"},
    {OP_TEXLDB, OP_TEXLDL, "texldl"},
    {OP_TEXLDD, OP_TEXLDL, "texldl"},
    {OP_TEXCOORD, OP_TEXCRD, "texcrd"},
    {OP_TEXCOORD, OP_TEXLD, "mov_sat"},
    {OP_TEXCRD, OP_TEXCOORD, "texcoord"},
    {OP_TEXCRD, OP_TEXLD, "mov"},
    {OP_TEXBEM, OP_BEM, "bem and texld"},
    {OP_BEM, OP_TEXBEM, "texbem"},
    {OP_TEXDEPTH, OP_TEXM3X2DEPTH, "texm3x2depth"},
    {OP_TEXDEPTH, OP_TEXLD, "oDepth"},
    {OP_TEXM3X2DEPTH, OP_TEXDEPTH, "texdepth"},
    {OP_TEXM3X2DEPTH, OP_TEXLD, "oDepth"},
    {OP_SINCOS, OP_SINCOS_2, "sincos dst, src, c#, c#"},
    {OP_SINCOS_2, OP_SINCOS, "sincos dst, src"},
};

static const struct replacement *find_replacement(enum opcode opcode, struct version version)
{
    for (size_t i = 0; i < COUNT_OF(replacements); i++)
        if (replacements[i].absent == opcode && opcode_exists(replacements[i].present, version))
            return &replacements[i];
    return NULL;
}

/* The models that have the opcode in any of its forms. */
static uint32_t models_with(enum opcode opcode, d3dsh_stage stage)
{
    const struct opcode_info *wanted = &opcode_table[opcode];
    uint32_t models = 0;
    for (uint32_t other = 0; other < OPCODE_COUNT; other++)
        if (opcode_table[other].token == wanted->token && strcmp(opcode_table[other].text, wanted->text) == 0)
            models |= opcode_table[other].models[stage];
    return models;
}

static const char *versions_with(const struct checker *checker, enum opcode opcode)
{
    static const char model_names[MODEL_COUNT][4] = {"1_1", "1_2", "1_3", "1_4", "2_0", "2_x", "3_0"};
    const bool vertex = checker->version.stage == D3DSH_STAGE_VERTEX;
    const uint32_t models = models_with(opcode, checker->version.stage);
    if (!models)
        return vertex ? "only pixel shaders have it" : "only vertex shaders have it";
    if (lowest_bit(models) > checker->version.model)
        return joined(checker, vertex ? "it needs vs_" : "it needs ps_", model_names[lowest_bit(models)]);
    return joined(checker, "the last version that has it is ps_", model_names[highest_bit(models)]);
}

void report_absent_opcode(struct checker *checker, const struct instruction *instruction)
{
    const enum opcode opcode = instruction->opcode;
    const struct replacement *replacement = find_replacement(opcode, checker->version);
    const bool has_other_form = models_with(opcode, checker->version.stage) >> checker->version.model & 1;
    report_error(checker->diagnostics, instruction->position, "%s%s does not exist in %s; %s%s",
                 has_other_form ? "this form of " : "", instruction_name(checker, instruction),
                 version_name(checker->version), replacement ? "use " : "",
                 replacement ? replacement->advice : versions_with(checker, opcode));
}
