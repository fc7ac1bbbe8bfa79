/* Whole blocks of the cross-reference: twins of isis/storage/xrf_blocks.py. */

#include "twins.h"

enum { BLOCK = 512, WORD = 4, PER_BLOCK = BLOCK / WORD };

static uint32_t swapped(uint32_t word)
{
    return word << 24 | (word & 0xFF00) << 8 | (word >> 8 & 0xFF00) | word >> 24;
}

/* (blocks, big_endian, ...). Whether the file's order of bytes is not this machine's, or -1 with an exception set. */
static int read_blocks(PyObject *const *args, Bytes *blocks)
{
    if (!read_bytes(args[0], blocks))
        return -1;
    if (!PyBool_Check(args[1]) || blocks->size % BLOCK) {
        PyErr_SetString(PyExc_ValueError, "expected whole blocks and their order of bytes");
        return -1;
    }
    return (args[1] == Py_True) == PY_LITTLE_ENDIAN;
}

/* (blocks, big_endian, bits) */
TWIN(blocks_with_bits)
{
    Bytes blocks;
    int is_foreign = has_arguments(given, 3) ? read_blocks(args, &blocks) : -1;
    uint32_t bits = is_foreign < 0 ? 0 : (uint32_t)PyLong_AsUnsignedLong(args[2]), words[PER_BLOCK];
    PyObject *places = PyErr_Occurred() ? NULL : PyList_New(0);
    for (Py_ssize_t place = 0; places && place < blocks.size / BLOCK; place++) {
        uint32_t seen = 0;
        memcpy(words, blocks.at + place * BLOCK, BLOCK);
        for (int i = 1; i < PER_BLOCK; i++)
            seen |= words[i];
        if ((is_foreign ? swapped(seen) : seen) & bits && !append_new(places, PyLong_FromSsize_t(place)))
            Py_CLEAR(places);
    }
    return places;
}

/* (blocks, big_endian, first_number, count) */
TWIN(highest_if_all_active)
{
    Bytes blocks;
    Py_ssize_t first_number, count;
    int is_foreign = has_arguments(given, 4) ? read_blocks(args, &blocks) : -1;
    if (is_foreign < 0 || !read_size(args[2], &first_number) || !read_size(args[3], &count))
        return NULL;
    int64_t highest = 0;
    for (Py_ssize_t place = 0; place < blocks.size / WORD; place++) {
        uint32_t bits;
        memcpy(&bits, blocks.at + place * WORD, WORD);
        int64_t word = (int32_t)(is_foreign ? swapped(bits) : bits);
        if (place % PER_BLOCK == 0) {
            if (llabs(word) != first_number + place / PER_BLOCK)
                return PyLong_FromLong(0);
        } else if (count-- > 0) {
            if (word <= 0)
                return PyLong_FromLong(0);
            highest = Py_MAX(highest, word);
        }
    }
    return PyLong_FromLongLong(highest);
}
