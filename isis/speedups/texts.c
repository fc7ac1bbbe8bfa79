/* Python's texts and fields as C's, and back. */

#include "twins.h"

enum { FIRST_CAPACITY = 1024 };

int make_room_for(Text *text, Py_ssize_t more)
{
    if (more > PY_SSIZE_T_MAX / 8 - text->length)
        return PyErr_NoMemory() != NULL;
    if (text->at && text->length + more <= text->capacity)
        return 1;
    Py_ssize_t capacity = Py_MAX(FIRST_CAPACITY, text->length + more + text->length / 2);
    Py_UCS4 *at = PyMem_Realloc(text->at, (size_t)capacity * sizeof(Py_UCS4));
    if (!at)
        return PyErr_NoMemory() != NULL;
    text->at = at;
    text->capacity = capacity;
    return 1;
}

/* `more` is NULL if making it failed. */
int append_text(Text *text, PyObject *more)
{
    Py_ssize_t length = more ? PyUnicode_GetLength(more) : -1;
    if (length < 0 || !make_room_for(text, length) || !PyUnicode_AsUCS4(more, text->at + text->length, length, 0))
        return 0;
    text->length += length;
    return 1;
}

/* A copy, with room for `spare` more characters. The caller frees it with PyMem_Free. */
Py_UCS4 *read_text(PyObject *text, Py_ssize_t spare, Py_ssize_t *length)
{
    *length = PyUnicode_GetLength(text);
    if (*length < 0)
        return NULL;
    Py_UCS4 *characters = PyMem_New(Py_UCS4, *length + spare);
    if (!characters)
        return (Py_UCS4 *)PyErr_NoMemory();
    if (PyUnicode_AsUCS4(text, characters, *length, 0))
        return characters;
    PyMem_Free(characters);
    return NULL;
}

/* Lone surrogates stand for bytes that could not be decoded, and are kept. */
PyObject *text_of(const Py_UCS4 *characters, Py_ssize_t length)
{
    unsigned char short_text[1024];
    unsigned char *narrow = length <= (Py_ssize_t)sizeof short_text ? short_text : PyMem_Malloc((size_t)length);
    if (!narrow)
        return PyErr_NoMemory();
    Py_UCS4 bits = 0;
    for (Py_ssize_t i = 0; i < length; i++) {
        bits |= characters[i];
        narrow[i] = (unsigned char)characters[i];
    }
    int byte_order = PY_LITTLE_ENDIAN ? -1 : 1;
    PyObject *text;
    if (bits > 0xFF)
        text = PyUnicode_DecodeUTF32((const char *)characters, 4 * length, "surrogatepass", &byte_order);
    else
        text = PyUnicode_DecodeLatin1(length ? (const char *)narrow : "", length, NULL);
    if (narrow != short_text)
        PyMem_Free(narrow);
    return text;
}

int ends_a_sentence(Py_UCS4 character)
{
    return character && character < 128 && strchr(".,;:!?", (int)character);
}

/* `pairs` is NULL if getting them failed. Close the fields even if this fails. */
int open_fields(PyObject *pairs, Fields *fields)
{
    /* Not a tuple: Python 3.11 hoards 400 KB of those that have 20 items. */
    *fields = (Fields){.pairs = pairs ? PySequence_List(pairs) : NULL};
    if (!fields->pairs)
        return 0;
    fields->count = PyList_Size(fields->pairs);
    if (!(fields->at = PyMem_New(Field, fields->count)))
        return PyErr_NoMemory() != NULL;
    for (Py_ssize_t i = 0; i < fields->count; i++) {
        PyObject *pair = PyList_GetItem(fields->pairs, i);
        if (!PyTuple_Check(pair) || PyTuple_Size(pair) != 2) {
            PyErr_SetString(PyExc_TypeError, "a field is a tuple of a tag and a text");
            return 0;
        }
        fields->at[i].text = PyTuple_GetItem(pair, 1);
        if (!read_size(PyTuple_GetItem(pair, 0), &fields->at[i].tag))
            return 0;
    }
    return 1;
}

void close_fields(Fields *fields)
{
    PyMem_Free(fields->at);
    Py_XDECREF(fields->pairs);
}
