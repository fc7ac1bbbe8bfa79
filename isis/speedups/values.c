/* Python's values as C's, and back. Every argument is checked here. */

#include "twins.h"

int has_arguments(Py_ssize_t given, Py_ssize_t wanted)
{
    if (given != wanted)
        PyErr_Format(PyExc_TypeError, "expected %zd arguments, got %zd", wanted, given);
    return given == wanted;
}

int read_bytes(PyObject *object, Bytes *bytes)
{
    char *at;
    if (PyBytes_AsStringAndSize(object, &at, &bytes->size) < 0)
        return 0;
    bytes->at = (const unsigned char *)at;
    return 1;
}

/* The upper bound lets a few sizes be added without overflow. */
int read_size(PyObject *object, Py_ssize_t *size)
{
    *size = PyLong_AsSsize_t(object);
    if (*size >= 0 && *size <= PY_SSIZE_T_MAX / 8)
        return 1;
    if (!PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, "a size is out of range");
    return 0;
}

/* Makes it on first use, and keeps it for good. */
int constant_text(PyObject **kept, const char *text)
{
    return *kept || (*kept = PyUnicode_InternFromString(text));
}

/* Takes over the reference to the item, which is NULL if making it failed. */
int append_new(PyObject *list, PyObject *item)
{
    int done = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return done;
}

/* Likewise for both items. */
PyObject *pair_of_new(PyObject *first, PyObject *second)
{
    PyObject *pair = first && second ? PyTuple_Pack(2, first, second) : NULL;
    Py_XDECREF(first);
    Py_XDECREF(second);
    return pair;
}

/* From a flat sequence of TAG, POS, LEN. The caller frees it with PyMem_Free. */
Entry *read_directory(PyObject *directory, Py_ssize_t *count)
{
    PyObject *numbers = PySequence_Tuple(directory);
    if (!numbers)
        return NULL;
    *count = PyTuple_Size(numbers) / 3;
    Entry *entries = PyMem_New(Entry, *count);
    if (!entries)
        PyErr_NoMemory();
    for (Py_ssize_t i = 0; entries && i < *count; i++) {
        if (!read_size(PyTuple_GetItem(numbers, 3 * i), &entries[i].tag) ||
            !read_size(PyTuple_GetItem(numbers, 3 * i + 1), &entries[i].start) ||
            !read_size(PyTuple_GetItem(numbers, 3 * i + 2), &entries[i].size)) {
            PyMem_Free(entries);
            entries = NULL;
        }
    }
    Py_DECREF(numbers);
    return entries;
}

static int set_number(PyObject *tuple, Py_ssize_t place, Py_ssize_t value)
{
    PyObject *number = PyLong_FromSsize_t(value);
    return number && PyTuple_SetItem(tuple, place, number) == 0;
}

PyObject *directory_of(const Entry *entries, Py_ssize_t count)
{
    PyObject *numbers = PyTuple_New(3 * count);
    for (Py_ssize_t i = 0; numbers && i < count; i++) {
        if (!set_number(numbers, 3 * i, entries[i].tag) || !set_number(numbers, 3 * i + 1, entries[i].start) ||
            !set_number(numbers, 3 * i + 2, entries[i].size))
            Py_CLEAR(numbers);
    }
    return numbers;
}

/* The part of a field that lies within data of this size, as a slice would take it. */
Entry clipped(Entry entry, Py_ssize_t size)
{
    entry.start = Py_MIN(entry.start, size);
    entry.size = Py_MIN(entry.size, size - entry.start);
    return entry;
}
