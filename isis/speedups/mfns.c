/* Lists and bitmaps of MFNs: twins of isis/core/hits.py and isis/storage/postings.py. */

#include "twins.h"

enum { POSTING_SIZE = 8, BITMAP_GROWTH = 512 };

/* (mfns) */
TWIN(bitmap_of)
{
    PyObject *mfns = has_arguments(given, 1) ? PyObject_GetIter(args[0]) : NULL, *item;
    PyObject *bitmap = mfns ? PyByteArray_FromStringAndSize("", 0) : NULL;
    Py_ssize_t size = 0, mfn;
    while (bitmap && (item = PyIter_Next(mfns))) {
        int done = read_size(item, &mfn);
        Py_DECREF(item);
        if (done && mfn / 8 >= size && (done = PyByteArray_Resize(bitmap, mfn / 8 + BITMAP_GROWTH) == 0)) {
            memset(PyByteArray_AsString(bitmap) + size, 0, (size_t)(mfn / 8 + BITMAP_GROWTH - size));
            size = mfn / 8 + BITMAP_GROWTH;
        }
        if (!done)
            break;
        ((unsigned char *)PyByteArray_AsString(bitmap))[mfn / 8] |= (unsigned char)(1 << mfn % 8);
    }
    Py_XDECREF(mfns);
    if (PyErr_Occurred())
        Py_CLEAR(bitmap);
    return bitmap;
}

/* (bitmap, start, end) */
TWIN(bits_set_in)
{
    Bytes bitmap;
    Py_ssize_t start, end;
    if (!has_arguments(given, 3) || !read_bytes(args[0], &bitmap) || !read_size(args[1], &start) ||
        !read_size(args[2], &end))
        return NULL;
    PyObject *bits = PyList_New(0);
    for (Py_ssize_t place = start; bits && place < Py_MIN(end, bitmap.size); place++) {
        for (int bit = 0; bits && bitmap.at[place] >> bit; bit++) {
            if (bitmap.at[place] >> bit & 1 && !append_new(bits, PyLong_FromSsize_t(place * 8 + bit)))
                Py_CLEAR(bits);
        }
    }
    return bits;
}

/* 1 or 0, or -1 with an exception set. */
static int is_among(long identifier, PyObject *identifiers)
{
    PyObject *number = PyLong_FromLong(identifier);
    int found = number ? PySequence_Contains(identifiers, number) : -1;
    Py_XDECREF(number);
    return found;
}

/* (data, identifiers) */
TWIN(mfns_in_fields)
{
    Bytes data;
    if (!has_arguments(given, 2) || !read_bytes(args[0], &data))
        return NULL;
    if (data.size % POSTING_SIZE)
        return PyErr_Format(PyExc_ValueError, "bytes length not a multiple of item size");
    PyObject *mfns = PyList_New(0);
    long last_identifier = -1;
    int is_wanted = 1;
    for (const unsigned char *at = data.at; mfns && at < data.at + data.size; at += POSTING_SIZE) {
        long mfn = (long)at[0] << 16 | at[1] << 8 | at[2], identifier = at[3] << 8 | at[4];
        if (args[1] != Py_None && identifier != last_identifier)
            is_wanted = is_among(last_identifier = identifier, args[1]);
        if (is_wanted < 0 || (is_wanted && !append_new(mfns, PyLong_FromLong(mfn))))
            Py_CLEAR(mfns);
    }
    return mfns;
}
