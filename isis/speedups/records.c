/* Master records: twins of isis/storage/records.py, sound_records.py and flaws.py. */

#include "twins.h"

enum { BLOCK = 512, POINTERS_PER_BLOCK = 2048, LONGEST_RECORD = 16 << 20, MFN_SIZE = 4, FILLER_RUN = 8 };
/* The members of a leader, then those of a directory's entry. */
enum { MFN, MFRL, MFBWB, MFBWP, BASE, NVF, STATUS, TAG, POS, LEN, MEMBERS };

/* MasterLayout.shape, byte for byte. */
typedef struct {
    unsigned char big_endian, leader_size, entry_size;
    struct {
        unsigned char offset, size;
    } members[MEMBERS];
} Shape;

static int read_shape(PyObject *layout, Shape *shape)
{
    static PyObject *name;
    if (!constant_text(&name, "shape"))
        return 0;
    PyObject *object = PyObject_GetAttr(layout, name);
    Bytes bytes;
    int fits = object && read_bytes(object, &bytes) && bytes.size == sizeof *shape;
    if (fits)
        memcpy(shape, bytes.at, sizeof *shape);
    Py_XDECREF(object);
    for (int member = 0; fits && member < MEMBERS; member++) {
        int size = shape->members[member].size, room = member < TAG ? shape->leader_size : shape->entry_size;
        fits = (size == 2 || size == 4) && shape->members[member].offset + size <= room;
    }
    fits = fits && shape->leader_size >= MFN_SIZE;
    if (!fits && !PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, "not the shape of a master record");
    return fits;
}

static int64_t get(const Shape *shape, const unsigned char *structure, int member)
{
    const unsigned char *at = structure + shape->members[member].offset;
    int size = shape->members[member].size;
    int64_t value = 0;
    for (int i = 0; i < size; i++)
        value = value << 8 | at[shape->big_endian ? i : size - 1 - i];
    return value;
}

static int64_t get_signed(const Shape *shape, const unsigned char *structure, int member)
{
    int64_t value = get(shape, structure, member), range = (int64_t)1 << 8 * shape->members[member].size;
    return value < range / 2 ? value : value - range;
}

/* 0 if the member cannot hold the value. */
static int set(const Shape *shape, unsigned char *structure, int member, int64_t value)
{
    unsigned char *at = structure + shape->members[member].offset;
    int size = shape->members[member].size;
    for (int i = 0; i < size; i++, value >>= 8)
        at[shape->big_endian ? size - 1 - i : i] = (unsigned char)(value & 0xFF);
    return value == 0;
}

/* Whether each field starts where the one before ends, inside the data, and the directory is not all zeros. */
static int read_tidy(const Shape *shape, const unsigned char *at, Entry *entries, Py_ssize_t count, Py_ssize_t room)
{
    int64_t end = 0, any_tag = 0;
    for (Py_ssize_t i = 0; i < count; i++, at += shape->entry_size) {
        int64_t tag = get(shape, at, TAG), size = get(shape, at, LEN);
        if (get(shape, at, POS) != end || size > room - end)
            return 0;
        entries[i] = (Entry){(Py_ssize_t)tag, (Py_ssize_t)end, (Py_ssize_t)size};
        end += size;
        any_tag |= tag;
    }
    return !count || end || any_tag;
}

static int may_hold_noise(Bytes data)
{
    for (int byte = 0; byte <= (data.size > BLOCK ? 3 : 0); byte++) {
        if (memchr(data.at, byte, (size_t)data.size))
            return 1;
    }
    return 0;
}

/* The values of a StoredRecord at the start of `rest`. NULL without an exception if it is not plainly sound. */
static PyObject *sound_record(const Shape *shape, Bytes rest, int64_t mfn)
{
    if (rest.size < shape->leader_size)
        return NULL;
    int64_t claimed = get_signed(shape, rest.at, MFRL), length = claimed < 0 ? -claimed : claimed;
    int64_t base = get(shape, rest.at, BASE), count = get(shape, rest.at, NVF);
    if (get_signed(shape, rest.at, MFN) != mfn || get(shape, rest.at, STATUS) != 0)
        return NULL;
    if (base != shape->leader_size + shape->entry_size * count || base > length || length > rest.size)
        return NULL;
    Bytes data = {rest.at + base, (Py_ssize_t)(length - base)};
    if (length > LONGEST_RECORD || may_hold_noise(data))
        return NULL;
    Entry *entries = PyMem_New(Entry, (size_t)count);
    if (!entries)
        return PyErr_NoMemory();
    PyObject *values = NULL;
    if (read_tidy(shape, rest.at + shape->leader_size, entries, (Py_ssize_t)count, data.size)) {
        int64_t back_block = get_signed(shape, rest.at, MFBWB);
        int64_t previous = back_block > 0 ? (back_block - 1) * BLOCK + get(shape, rest.at, MFBWP) % BLOCK : 0;
        values = Py_BuildValue("((LNy#LOOLO))", (long long)mfn, directory_of(entries, (Py_ssize_t)count), data.at,
                               data.size, (long long)length, Py_False, claimed < 0 ? Py_True : Py_False,
                               (long long)previous, Py_True);
    }
    PyMem_Free(entries);
    return values;
}

/* (kind, layout, window, window_start, words, first, mfn) */
TWIN(sound_records)
{
    Shape shape;
    Bytes window;
    Py_ssize_t first, mfn;
    if (!has_arguments(given, 7) || !read_shape(args[1], &shape) || !read_bytes(args[2], &window) ||
        !read_size(args[5], &first) || !read_size(args[6], &mfn))
        return NULL;
    PyObject *words = args[4];
    long long window_start = PyLong_AsLongLong(args[3]);
    if (window_start < 0 || mfn < first || !PyList_Check(words) || !PyType_Check(args[0]) ||
        !PyType_IsSubtype((PyTypeObject *)args[0], &PyTuple_Type))
        return PyErr_Format(PyExc_TypeError, "expected a kind of tuple, an offset, and a list with this MFN's word");
    newfunc new_tuple = (newfunc)PyType_GetSlot(&PyTuple_Type, Py_tp_new);
    PyObject *records = PyList_New(0);
    for (; records && mfn - first < PyList_Size(words); mfn++) {
        long long word = PyLong_AsLongLong(PyList_GetItem(words, mfn - first));
        if (word == -1 && PyErr_Occurred())
            break;
        if (word <= 0)
            continue;
        long long offset = (word / POINTERS_PER_BLOCK - 1) * BLOCK + word % BLOCK;
        if (offset < window_start || offset - window_start > window.size)
            break;
        Py_ssize_t start = (Py_ssize_t)(offset - window_start);
        PyObject *values = sound_record(&shape, (Bytes){window.at + start, window.size - start}, mfn);
        int added = values && append_new(records, new_tuple((PyTypeObject *)args[0], values, NULL));
        Py_XDECREF(values);
        if (!added)
            break;
    }
    if (PyErr_Occurred())
        Py_CLEAR(records);
    return records;
}

static int write_record(const Shape *shape, unsigned char *record, Py_ssize_t length, const Entry *entries,
                        Py_ssize_t count, Bytes data)
{
    Py_ssize_t base = shape->leader_size + shape->entry_size * count;
    memset(record, 0, (size_t)base);
    memcpy(record + base, data.at, (size_t)data.size);
    memset(record + base + data.size, ' ', (size_t)(length - base - data.size));
    int fits = set(shape, record, MFRL, length) && set(shape, record, BASE, base) && set(shape, record, NVF, count);
    for (Py_ssize_t i = 0; fits && i < count; i++) {
        unsigned char *at = record + shape->leader_size + shape->entry_size * i;
        fits = set(shape, at, TAG, entries[i].tag) && set(shape, at, POS, entries[i].start) &&
               set(shape, at, LEN, entries[i].size);
    }
    return fits;
}

/* (layout, unit, longest, directory, data) */
TWIN(packed_without_mfn)
{
    Shape shape;
    Bytes data;
    Py_ssize_t unit, longest, count;
    if (!has_arguments(given, 5) || !read_shape(args[0], &shape) || !read_size(args[1], &unit) ||
        !read_size(args[2], &longest) || !read_bytes(args[4], &data))
        return NULL;
    if (!unit)
        return PyErr_Format(PyExc_ZeroDivisionError, "the unit of length is 0");
    Entry *entries = read_directory(args[3], &count);
    if (!entries)
        return NULL;
    int64_t length = shape.leader_size + (int64_t)shape.entry_size * count + data.size;
    length += (unit - length % unit) % unit;
    unsigned char *record = NULL;
    PyObject *result;
    if (length <= longest && !(record = PyMem_Malloc((size_t)length)))
        result = PyErr_NoMemory();
    else if (record && write_record(&shape, record, (Py_ssize_t)length, entries, count, data))
        result = PyBytes_FromStringAndSize((char *)record + MFN_SIZE, (Py_ssize_t)length - MFN_SIZE);
    else
        result = Py_NewRef(Py_None);
    PyMem_Free(record);
    PyMem_Free(entries);
    return result;
}

/* (window). A run of eight bytes covers a place that is a multiple of eight. */
TWIN(has_filler)
{
    Bytes window;
    if (!has_arguments(given, 1) || !read_bytes(args[0], &window))
        return NULL;
    for (Py_ssize_t at = 0; at < window.size; at += FILLER_RUN) {
        unsigned char byte = window.at[at];
        if (byte != 0xE5 && byte != 0xF6 && byte != 0xFF)
            continue;
        Py_ssize_t start = at, end = at;
        while (start && window.at[start - 1] == byte)
            start--;
        while (end < window.size && end - start < FILLER_RUN && window.at[end] == byte)
            end++;
        if (end - start >= FILLER_RUN)
            Py_RETURN_TRUE;
    }
    Py_RETURN_FALSE;
}

typedef PyObject *(*Decoder)(const char *bytes, Py_ssize_t size, const char *errors);

static PyObject *undecoded(const char *bytes, Py_ssize_t size, const char *Py_UNUSED(errors))
{
    return PyBytes_FromStringAndSize(bytes, size);
}

/* From a text if there is one, or else from the bytes. */
static PyObject *cut(PyObject *directory, PyObject *text, Bytes bytes, Decoder decode, const char *errors)
{
    Py_ssize_t count, size = text ? PyUnicode_GetLength(text) : bytes.size;
    Entry *entries = read_directory(directory, &count);
    PyObject *fields = entries ? PyList_New(count) : NULL;
    for (Py_ssize_t i = 0; fields && i < count; i++) {
        Entry entry = clipped(entries[i], size);
        PyObject *part = text ? PyUnicode_Substring(text, entry.start, entry.start + entry.size)
                              : decode((const char *)bytes.at + entry.start, entry.size, errors);
        PyObject *field = pair_of_new(PyLong_FromSsize_t(entry.tag), part);
        if (!field || PyList_SetItem(fields, i, field) < 0)
            Py_CLEAR(fields);
    }
    PyMem_Free(entries);
    return fields;
}

/* (directory, data) */
TWIN(cut_fields)
{
    Bytes bytes = {NULL, 0};
    if (!has_arguments(given, 2))
        return NULL;
    if (PyUnicode_Check(args[1]))
        return cut(args[0], args[1], bytes, NULL, NULL);
    return read_bytes(args[1], &bytes) ? cut(args[0], NULL, bytes, undecoded, NULL) : NULL;
}

/* (directory, data, table) */
TWIN(latin_fields)
{
    Bytes data, table;
    if (!has_arguments(given, 3) || !read_bytes(args[1], &data) || !read_bytes(args[2], &table))
        return NULL;
    if (table.size != 256)
        return PyErr_Format(PyExc_ValueError, "a table has 256 bytes");
    unsigned char *latin = PyMem_Malloc((size_t)data.size);
    if (!latin)
        return PyErr_NoMemory();
    for (Py_ssize_t at = 0; at < data.size; at++)
        latin[at] = table.at[data.at[at]];
    int is_latin = !memchr(latin, 0, (size_t)data.size);
    PyObject *fields = is_latin ? cut(args[0], NULL, (Bytes){latin, data.size}, PyUnicode_DecodeLatin1, NULL)
                                : Py_NewRef(Py_None);
    PyMem_Free(latin);
    return fields;
}

/* (directory, data, errors) */
TWIN(utf8_fields)
{
    Bytes bytes;
    const char *errors = has_arguments(given, 3) ? PyUnicode_AsUTF8AndSize(args[2], NULL) : NULL;
    return errors && read_bytes(args[1], &bytes) ? cut(args[0], NULL, bytes, PyUnicode_DecodeUTF8, errors) : NULL;
}
