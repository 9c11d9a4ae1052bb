/* Reading and writing operands: constants, relative addresses, swizzles, predicates and result modifiers. */
#include <math.h>
#include <string.h>

#include "cpu/lineage.h"

struct vec4 *thread_register(struct thread *thread, enum register_file file, uint32_t index)
{
    switch (file) {
    case REG_TEMP:
        return &thread->temps[index];
    case REG_INPUT:
        return &thread->inputs[index];
    case REG_TEXTURE:
        return &thread->textures[index];
    case REG_MISC:
        return &thread->misc[index];
    case REG_ADDRESS:
        return &thread->address;
    case REG_PREDICATE:
        return &thread->predicate;
    case REG_RASTER_OUT:
        return &thread->raster[index];
    case REG_COLOR_OUT:
    case REG_TARGET:
        return &thread->colors[index];
    case REG_COORD_OUT:
    case REG_OUTPUT:
        return &thread->outputs[index];
    case REG_DEPTH:
        return &thread->depth;
    case REG_CONST:
    case REG_INTEGER:
    case REG_BOOLEAN:
    case REG_SAMPLER:
    case REG_LOOP:
    case REG_LABEL:
    case REGISTER_FILE_COUNT:
        break;
    }
    return NULL;
}

/* A negative number comes out too large for any file. */
static uint32_t register_number(const struct site *site, const struct operand *operand)
{
    uint32_t number = (uint32_t)operand->index;
    if (operand->relative == RELATIVE_NONE)
        return number;
    if (operand->relative == RELATIVE_LOOP)
        return number + (uint32_t)site->machine->loop_counter;
    return number + (uint32_t)(int32_t)site_thread(site)->address.at[operand->relative - RELATIVE_A0_X];
}

static struct vec4 read_constant(struct machine *machine, uint32_t number)
{
    const struct constants *given = &machine->stage->constants;
    struct jitter *jitter = &machine->alu.jitter;
    struct vec4 value = vec4_splat(0);
    if (number >= machine->shader->float_count)
        return value;
    if (machine->shader->floats[number])
        memcpy(value.at, machine->shader->floats[number]->value, sizeof value.at);
    else if (number < given->float_count)
        value = vec4_load(&given->floats[4 * number]);
    for (uint32_t channel = X; jitter->variant && channel < CHANNELS; channel++)
        value.at[channel] = jitter_flush(jitter, value.at[channel]);
    for (uint32_t channel = X; is_legacy_pixel(machine->shader) && channel < CHANNELS; channel++) {
        float part = value.at[channel];
        if (!(fabsf(part) <= 1))
            value.at[channel] = isnan(part) ? jitter_unspecified(jitter, -1) : copysignf(1, part);
    }
    return value;
}

struct vec4 site_operand(const struct site *site, const struct operand *source, uint32_t row)
{
    uint32_t number = register_number(site, source) + row;
    struct vec4 value = vec4_splat(0);
    if (source->file == REG_CONST) {
        value = read_constant(site->machine, number);
    } else if (source->file != REG_INPUT || number < MAX_INPUTS) {
        const struct vec4 *reg = thread_register(site_thread(site), source->file, number);
        value = reg ? *reg : value;
    }
    if (source->swizzle != SWIZZLE_IDENTITY)
        value = vec4_swizzle(&value, source->swizzle);
    site_vary_unspecified(site, source, &value);
    return source->modifier == MOD_NONE ? value : alu_modify(&site->machine->alu, source->modifier, value);
}

bool site_condition(const struct site *site, const struct operand *source, uint32_t lane)
{
    const struct machine *machine = site->machine;
    const struct constants *given = &machine->stage->constants;
    uint32_t index = (uint32_t)source->index;
    bool holds = false;
    if (source->file == REG_PREDICATE)
        holds = site_thread(site)->predicate.at[swizzle_channel(source->swizzle, lane)] != 0;
    else if (machine->shader->booleans[index])
        holds = machine->shader->booleans[index]->value[0] != 0;
    else
        holds = index < given->boolean_count && given->booleans[index];
    return holds != (source->modifier == MOD_NOT);
}

void read_integers(const struct machine *machine, uint32_t index, int32_t values[4])
{
    const struct constants *given = &machine->stage->constants;
    if (machine->shader->integers[index])
        memcpy(values, machine->shader->integers[index]->value, 4 * sizeof *values);
    else if (index < given->integer_count)
        memcpy(values, &given->integers[4 * index], 4 * sizeof *values);
    else
        memset(values, 0, 4 * sizeof *values);
}

uint32_t site_channels(const struct site *site)
{
    const struct instruction *instruction = site->instruction;
    uint32_t channels = instruction->destination.mask;
    if (instruction->flags & INSTRUCTION_PREDICATED) {
        for (uint32_t lane = X; lane < CHANNELS; lane++) {
            if (!site_condition(site, &instruction->predicate, lane))
                channels &= ~(1U << lane);
        }
    }
    return channels;
}

/* mova rounds to the nearest, and a tie to the even; vs_1_1's mov rounds down. */
static float to_address(struct machine *machine, enum opcode opcode, float value)
{
    if (!(fabsf(value) <= 0x1p30F))
        value = jitter_unspecified(&machine->alu.jitter, 0x1p30F);
    return opcode == OP_MOVA ? value - remainderf(value, 1) : floorf(value);
}

static bool is_scalar_output(const struct operand *destination)
{
    return destination->file == REG_DEPTH ||
           (destination->file == REG_RASTER_OUT && destination->index != RASTER_POSITION);
}

static void modify_result(const struct site *site, struct vec4 *value)
{
    const struct instruction *instruction = site->instruction;
    struct jitter *jitter = &site->machine->alu.jitter;
    if (instruction->shift)
        *value = vec4_scale(*value, ldexpf(1, instruction->shift));
    for (uint32_t channel = X; instruction->flags & INSTRUCTION_SATURATE && channel < CHANNELS; channel++)
        value->at[channel] = value->at[channel] == 0 ? jitter_round(jitter, 0) : saturate(value->at[channel]);
    for (uint32_t channel = X; instruction->destination.file == REG_ADDRESS && channel < CHANNELS; channel++)
        value->at[channel] = to_address(site->machine, instruction->opcode, value->at[channel]);
}

void site_write(const struct site *site, struct vec4 *value, uint32_t channels)
{
    const struct operand *destination = &site->instruction->destination;
    uint32_t number = register_number(site, destination);
    if (destination->file == REG_OUTPUT && number >= MAX_OUTPUTS)
        return;
    struct vec4 *reg = thread_register(site_thread(site), destination->file, number);
    channels &= site_channels(site);
    modify_result(site, value);
    if (!is_scalar_output(destination))
        vec4_store(reg, *value, channels);
    else if (channels >> lowest_channel(destination->mask) & 1)
        reg->at[X] = value->at[lowest_channel(destination->mask)];
}
