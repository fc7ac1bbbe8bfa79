/* What the files of the extension share. It uses only the stable ABI, so one build serves Python 3.11 and later. */

#pragma once
#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x030B0000
#include <Python.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Calls between the files then need no table of addresses. Python marks the module's entry point as visible. */
#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

/* A function of the module. The Python definition of the same name says what it does. */
#define TWIN(name) PyObject *twin_##name(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t given)
#define FAST_METHOD(name, function) {name, (PyCFunction)(void (*)(void))function, METH_FASTCALL, NULL}

TWIN(sound_records);
TWIN(packed_without_mfn);
TWIN(cut_fields);
TWIN(latin_fields);
TWIN(utf8_fields);
TWIN(has_filler);
TWIN(plain_iso);
TWIN(plain_records);
TWIN(heading);
TWIN(sentence);
TWIN(subfield);
TWIN(first_subfield);
TWIN(group_by_tag);
TWIN(translated);
TWIN(has_controls);
TWIN(trimmed_lines);
TWIN(sorted_postings);
TWIN(follow_steps);
TWIN(plain_json);
TWIN(blocks_with_bits);
TWIN(highest_if_all_active);
TWIN(bitmap_of);
TWIN(bits_set_in);
TWIN(mfns_in_fields);
extern PyType_Spec lines_spec, piece_table_spec;

typedef struct {
    const unsigned char *at;
    Py_ssize_t size;
} Bytes;

/* One field of a directory. */
typedef struct {
    Py_ssize_t tag, start, size;
} Entry;

/* values.c. Those that return int give 1, or 0 with an exception set. */
int has_arguments(Py_ssize_t given, Py_ssize_t wanted);
int read_bytes(PyObject *object, Bytes *bytes);
int read_size(PyObject *object, Py_ssize_t *size);
int constant_text(PyObject **kept, const char *text);
int append_new(PyObject *list, PyObject *item);
PyObject *pair_of_new(PyObject *first, PyObject *second);
Entry *read_directory(PyObject *directory, Py_ssize_t *count);
PyObject *directory_of(const Entry *entries, Py_ssize_t count);
Entry clipped(Entry entry, Py_ssize_t size);

/* texts.c: a text that grows, whose `at` is freed with PyMem_Free, and fields whose texts `pairs` keeps alive. */
typedef struct {
    Py_UCS4 *at;
    Py_ssize_t length, capacity;
} Text;
typedef struct {
    Py_ssize_t tag;
    PyObject *text;
} Field;
typedef struct {
    PyObject *pairs;
    Field *at;
    Py_ssize_t count;
} Fields;
int make_room_for(Text *text, Py_ssize_t more);
int append_text(Text *text, PyObject *more);
Py_UCS4 *read_text(PyObject *text, Py_ssize_t spare, Py_ssize_t *length);
PyObject *text_of(const Py_UCS4 *characters, Py_ssize_t length);
int ends_a_sentence(Py_UCS4 character);
int open_fields(PyObject *pairs, Fields *fields);
void close_fields(Fields *fields);

static inline int is_between(Py_UCS4 character, Py_UCS4 first, Py_UCS4 last)
{
    return character - first <= last - first;
}

/* fields.c. A heading is made in place, and may be longer by HEADING_GROWTH. `part` starts as the whole text. */
enum { HEADING_GROWTH = 1 };
typedef struct {
    Py_ssize_t start, end;
} Span;
Py_ssize_t make_heading(Py_UCS4 *text, Py_ssize_t length);
int find_subfield(PyObject *text, PyObject *lower, PyObject *upper, Span *part);
Span find_first_subfield(PyObject *text, Py_ssize_t length);

/* wrapping.c. `write` takes NULL for blanks, and leaves the column alone. */
typedef struct Cursor {
    Py_ssize_t column, wrap_at;
    int (*write)(struct Cursor *, const Py_UCS4 *characters, Py_ssize_t count);
    int (*end_line)(struct Cursor *);
} Cursor;
typedef struct {
    Py_ssize_t first, later;
} Indents;
int put_wrapped(Cursor *cursor, const Py_UCS4 *text, Py_ssize_t length, Indents indents, int suffix_in_data_mode);

/* characters.c: a CharacterMap, whose memo holds 16 bits for each low character, or 0. Release the memo after use. */
typedef struct {
    PyObject *table;
    Py_buffer memo;
    uint16_t *known;
    size_t size;
} Map;
int open_map(PyObject *table, Map *map);
long look_up(Map *map, Py_UCS4 character);

/* -1 if the result is not one character, or with an exception set. */
static inline long mapped(Map *map, Py_UCS4 character)
{
    return character < map->size && map->known[character] ? map->known[character] : look_up(map, character);
}

/* pieces.c: one occurrence of a format's output, and the piece that was last found in it. */
enum { LINES, SUBFIELDS, ANGLE_BRACKETS, SLASHES, WORDS };
typedef struct {
    const Py_UCS4 *text;
    Py_ssize_t start, end, at, piece_start, piece_end;
} Scan;
int next_piece(Scan *scan, Py_ssize_t technique);
Py_UCS4 *outline_of_words(const Py_UCS4 *text, Py_ssize_t length, PyObject *folding);
