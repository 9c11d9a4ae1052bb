/* The table is copied once, and names and default values point into the copy. All its offsets are untrusted. */
#include "bytecode/constant_table.h"

#include "base/buffer.h"
#include "base/utf8.h"
#include "bytecode/tokens.h"
#include "listing/constant.h"

/* The sizes and field offsets of D3DXSHADER_CONSTANTTABLE, _CONSTANTINFO, _TYPEINFO and _STRUCTMEMBERINFO. */
enum { HEADER_COUNT = 12, HEADER_ENTRIES = 16, HEADER_SIZE = 28 };
enum { ENTRY_SET = 4, ENTRY_REGISTER = 6, ENTRY_COUNT = 8, ENTRY_TYPE = 12, ENTRY_DEFAULTS = 16, ENTRY_SIZE = 20 };
enum {
    INFO_BASE = 2,
    INFO_ROWS = 4,
    INFO_COLUMNS = 6,
    INFO_ELEMENTS = 8,
    INFO_COUNT = 10,
    INFO_MEMBERS = 12,
    INFO_SIZE = 16
};
enum { MEMBER_TYPE = 4, MEMBER_SIZE = 8 };

/* D3DXPARAMETER_CLASS */
enum type_class { CLASS_SCALAR, CLASS_VECTOR, CLASS_ROW_MAJOR, CLASS_COLUMN_MAJOR, CLASS_OBJECT, CLASS_STRUCT };

/* D3DXPARAMETER_TYPE */
enum { BASE_BOOL = 1, BASE_FLOAT = 3, BASE_SAMPLER = 10, BASE_SAMPLER_CUBE = 14 };

enum { DEEPEST_STRUCT = 8 };

struct type {
    enum type_class kind;
    uint32_t base;
    uint32_t rows;
    uint32_t columns;
    uint32_t elements;
    uint32_t member_count;
    uint32_t members;
};

struct table {
    const uint8_t *bytes; /* aligned, and padded with NULs */
    uint32_t size;
    struct arena *arena;
    d3dsh_constant *constants;
    uint32_t count;
    uint32_t capacity;
    uint32_t member_visits;
    uint32_t default_words;
    bool is_damaged;
};

static bool holds(const struct table *table, uint32_t offset, uint64_t size)
{
    return offset + size <= table->size;
}

static COLD const char *printable_name(struct table *table, const char *name)
{
    const size_t length = strlen(name);
    if (!length || length > LONGEST_CONSTANT_NAME)
        return NULL;
    char *copy = arena_alloc(table->arena, 3 * length + 1);
    *put_printable(copy, name, name + length) = '\0';
    return copy;
}

static inline const char *name_at(struct table *table, uint32_t offset)
{
    if (offset >= table->size)
        return NULL;
    const char *name = (const char *)table->bytes + offset;
    const size_t length = span_from(name, ' ');
    return LIKELY(!name[length] && length - 1 < LONGEST_CONSTANT_NAME) ? name : printable_name(table, name);
}

static inline bool type_at(const struct table *table, uint32_t offset, struct type *type)
{
    if (!holds(table, offset, INFO_SIZE))
        return false;
    const uint8_t *info = table->bytes + offset;
    const uint32_t elements = load_half(info + INFO_ELEMENTS);
    *type = (struct type){
        .kind = (enum type_class)load_half(info),
        .base = load_half(info + INFO_BASE),
        .rows = load_half(info + INFO_ROWS),
        .columns = load_half(info + INFO_COLUMNS),
        .elements = elements ? elements : 1,
        .member_count = load_half(info + INFO_COUNT),
        .members = load_token(info + INFO_MEMBERS),
    };
    return true;
}

#define COLUMNS(prefix)                                                                                                \
    {                                                                                                                  \
        prefix "1", prefix "2", prefix "3", prefix "4"                                                                 \
    }
#define MATRICES(prefix)                                                                                               \
    {                                                                                                                  \
        COLUMNS(prefix "1x"), COLUMNS(prefix "2x"), COLUMNS(prefix "3x"), COLUMNS(prefix "4x")                         \
    }

/* The numeric ones are by base type first. */
static const struct {
    char none[1];
    char structure[7];
    char samplers[5][12];
    char scalars[3][6];
    char vectors[3][4][7];
    char matrices[3][4][4][9];
    char row_major_matrices[3][4][4][19];
} type_names = {
    "",
    "struct",
    {"sampler", "sampler1D", "sampler2D", "sampler3D", "samplerCUBE"},
    {"bool", "int", "float"},
    {COLUMNS("bool"), COLUMNS("int"), COLUMNS("float")},
    {MATRICES("bool"), MATRICES("int"), MATRICES("float")},
    {MATRICES("row_major bool"), MATRICES("row_major int"), MATRICES("row_major float")},
};

bool is_table_type(const char *type)
{
    return (uintptr_t)type - (uintptr_t)&type_names < sizeof type_names;
}

static inline const char *type_name(const struct type *type)
{
    const uint32_t base = type->base - BASE_BOOL;
    if (type->kind == CLASS_STRUCT)
        return type_names.structure;
    if (type->base >= BASE_SAMPLER && type->base <= BASE_SAMPLER_CUBE)
        return type_names.samplers[type->base - BASE_SAMPLER];
    if (base > BASE_FLOAT - BASE_BOOL || type->kind > CLASS_COLUMN_MAJOR || type->rows - 1 >= 4 ||
        type->columns - 1 >= 4)
        return type_names.none;
    if (type->kind <= CLASS_VECTOR)
        return type->kind == CLASS_VECTOR ? type_names.vectors[base][type->columns - 1] : type_names.scalars[base];
    return type->kind == CLASS_ROW_MAJOR ? type_names.row_major_matrices[base][type->rows - 1][type->columns - 1]
                                         : type_names.matrices[base][type->rows - 1][type->columns - 1];
}

static ALWAYS_INLINE void add_constant(struct table *table, d3dsh_constant constant)
{
    ARENA_RESERVE(table->arena, table->constants, table->count, table->capacity);
    d3dsh_constant *added = &table->constants[table->count++];
    *added = constant;
    if (!added->defaults)
        return;
    if (table->default_words < MOST_DEFAULT_WORDS)
        table->default_words += added->reg_count * default_words_per_register(added->set);
    else
        added->defaults = NULL;
}

static uint64_t register_count(const struct type *type, d3dsh_register_set set)
{
    if (set == D3DSH_SET_BOOLEAN)
        return (uint64_t)type->elements * type->rows * type->columns;
    const uint32_t each = type->kind == CLASS_ROW_MAJOR      ? type->rows
                          : type->kind == CLASS_COLUMN_MAJOR ? type->columns
                                                             : 1;
    return (uint64_t)type->elements * each;
}

/* How far a struct's members have been laid out, from whole->reg on. The compiler drops a struct's unused tail, so
 * members past the registers of `whole` are left out. */
struct layout {
    const d3dsh_constant *whole;
    uint32_t used; /* registers */
    uint32_t depth;
};

static void add_leaf(struct table *table, struct layout *layout, const char *name, const struct type *type)
{
    const d3dsh_constant *whole = layout->whole;
    const uint64_t wanted = register_count(type, whole->set);
    const uint32_t left = whole->reg_count - layout->used;
    const size_t words_before = (size_t)layout->used * default_words_per_register(whole->set);
    const d3dsh_constant member = {
        .name = name,
        .type = type_name(type),
        .set = whole->set,
        .reg = whole->reg + layout->used,
        .reg_count = wanted < left ? (uint32_t)wanted : left,
        .elements = type->elements,
        .defaults = whole->defaults ? whole->defaults + words_before : NULL,
    };
    /* Samplers and numbers of one struct lie in different sets, and take no room in each other's. */
    if (!wanted || (type->kind == CLASS_OBJECT) != (whole->set == D3DSH_SET_SAMPLER))
        return;
    add_constant(table, member);
    layout->used += member.reg_count;
}

/* NULL if there are too many members, or the name would be too long. */
static const char *member_path(struct table *table, const char *name, uint32_t element, const char *field)
{
    const size_t name_length = strlen(name);
    const size_t field_length = strlen(field);
    const size_t room = name_length + field_length + sizeof "[65535].";
    if (room > LONGEST_CONSTANT_NAME || table->member_visits++ >= MOST_NAMED_CONSTANTS)
        return NULL;
    char *path = arena_alloc(table->arena, room);
    char *cursor = put_bytes(path, name, name_length);
    if (element != D3DSH_NONE)
        cursor = put_text(put_unsigned(put_text(cursor, "["), element), "]");
    put_bytes(put_text(cursor, "."), field, field_length + 1);
    return path;
}

static void add_members(struct table *table, struct layout *layout, const char *name, const struct type *type)
{
    if (!holds(table, type->members, (uint64_t)type->member_count * MEMBER_SIZE) || layout->depth == DEEPEST_STRUCT) {
        layout->used = layout->whole->reg_count;
        table->is_damaged = true;
    }
    layout->depth++;
    for (uint32_t i = 0; i < type->elements * type->member_count && layout->used < layout->whole->reg_count; i++) {
        const uint8_t *info = table->bytes + type->members + (size_t)(i % type->member_count) * MEMBER_SIZE;
        const char *field = name_at(table, load_token(info));
        struct type member;
        const bool is_sound = field && type_at(table, load_token(info + MEMBER_TYPE), &member);
        table->is_damaged |= !is_sound;
        const char *path =
            is_sound ? member_path(table, name, type->elements > 1 ? i / type->member_count : D3DSH_NONE, field) : NULL;
        if (!path)
            layout->used = layout->whole->reg_count;
        else if (member.kind == CLASS_STRUCT)
            add_members(table, layout, path, &member);
        else
            add_leaf(table, layout, path, &member);
    }
    layout->depth--;
}

static NEVER_INLINE void add_struct(struct table *table, d3dsh_constant whole, struct type type)
{
    add_members(table, &(struct layout){.whole = &whole}, whole.name, &type);
}

static ALWAYS_INLINE const uint32_t *defaults_at(struct table *table, uint32_t offset, const d3dsh_constant *constant)
{
    const uint32_t size = constant->reg_count * default_words_per_register(constant->set) * TOKEN_SIZE;
    if (constant->set == D3DSH_SET_SAMPLER)
        return NULL;
    if (offset % TOKEN_SIZE == 0 && holds(table, offset, size))
        return (const uint32_t *)(const void *)(table->bytes + offset);
    table->is_damaged = true;
    return NULL;
}

static void read_entry(struct table *table, const uint8_t *entry)
{
    const uint32_t set = load_half(entry + ENTRY_SET);
    d3dsh_constant constant = {
        .name = name_at(table, load_token(entry)),
        .reg = load_half(entry + ENTRY_REGISTER),
        .reg_count = load_half(entry + ENTRY_COUNT),
    };
    struct type type;
    if (!constant.name || !constant_fits(set, constant.reg, constant.reg_count) ||
        !type_at(table, load_token(entry + ENTRY_TYPE), &type)) {
        table->is_damaged |= constant.reg_count != 0; /* the compiler does list constants that take no register */
        return;
    }
    constant.set = (d3dsh_register_set)set;
    constant.type = type_name(&type);
    constant.elements = type.elements;
    if (load_token(entry + ENTRY_DEFAULTS))
        constant.defaults = defaults_at(table, load_token(entry + ENTRY_DEFAULTS), &constant);
    add_constant(table, constant);
    if (UNLIKELY(type.kind == CLASS_STRUCT))
        add_struct(table, constant, type);
}

bool constant_table_read(const uint8_t *bytes, uint32_t size, struct arena *arena, struct program *program)
{
    struct table table = {.size = size, .arena = arena};
    if (size < HEADER_SIZE)
        return false;
    const uint32_t count = load_token(bytes + HEADER_COUNT);
    const uint32_t entries = load_token(bytes + HEADER_ENTRIES);
    if (!count)
        return true;
    if (!holds(&table, entries, (uint64_t)count * ENTRY_SIZE))
        return false;

    char *copy = arena_alloc(arena, size + SCAN_PADDING);
    memset(put_bytes(copy, bytes, size), 0, SCAN_PADDING);
    table.bytes = (const uint8_t *)copy;
    table.capacity = count < MOST_NAMED_CONSTANTS ? count : MOST_NAMED_CONSTANTS;
    table.constants = ARENA_ARRAY(arena, d3dsh_constant, table.capacity);
    for (size_t i = 0; i < count && i < MOST_NAMED_CONSTANTS; i++)
        read_entry(&table, table.bytes + entries + i * ENTRY_SIZE);
    program->constants = table.constants;
    program->constant_count = table.count;
    program->pool = (struct constant_pool){copy, size + SCAN_PADDING};
    return !table.is_damaged;
}
