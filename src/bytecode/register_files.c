#include "bytecode/register_files.h"

/* clang-format off */
#define LOW_TYPES(entry, address_or_texture, output) \
    entry(TEMP, TEMP), entry(INPUT, INPUT), entry(CONST, CONST), entry(ADDRESS_OR_TEXTURE, address_or_texture), \
    entry(RASTER_OUT, RASTER_OUT), entry(COLOR_OUT, COLOR_OUT), entry(OUTPUT, output), entry(INTEGER, INTEGER)
#define HIGH_TYPES(entry) \
    entry(TARGET, TARGET), entry(DEPTH, DEPTH), entry(SAMPLER, SAMPLER), entry(BOOLEAN, BOOLEAN), entry(LOOP, LOOP), \
    entry(MISC, MISC), entry(LABEL, LABEL), entry(PREDICATE, PREDICATE)

#define SEVEN_TIMES(entry) entry, entry, entry, entry, entry, entry, entry
#define EACH_MODIFIER(file) SEVEN_TIMES(file), SEVEN_TIMES(file), -1, -1
#define BY_TYPE(type, file) [TYPE_##type] = (REG_##file + 1)
#define NO_PARAMETER(type, file) EACH_MODIFIER(-1)
#define PARAMETER(type, file) EACH_MODIFIER(REG_##file)
#define FILES(...) {{LOW_TYPES(BY_TYPE, __VA_ARGS__), HIGH_TYPES(BY_TYPE)}, \
                    {LOW_TYPES(NO_PARAMETER, __VA_ARGS__), LOW_TYPES(PARAMETER, __VA_ARGS__)}}
/* clang-format on */

static_assert(SOURCE_MODIFIER_COUNT == 2 * 7, "EACH_MODIFIER has an entry for each");

const struct register_files *register_files_of(struct version version)
{
    static const struct register_files in_pixel_shaders = FILES(TEXTURE, COORD_OUT);
    static const struct register_files below_vs_3_0 = FILES(ADDRESS, COORD_OUT);
    static const struct register_files in_vs_3_0 = FILES(ADDRESS, OUTPUT);
    if (version.stage == D3DSH_STAGE_PIXEL)
        return &in_pixel_shaders;
    return version.model < MODEL_3_0 ? &below_vs_3_0 : &in_vs_3_0;
}
