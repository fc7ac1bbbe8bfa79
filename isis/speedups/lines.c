/* The lines of output: the twin of isis/pft/lines.py. Helpers give 1, or 0 with an exception set. */

#include "twins.h"
#include <structmember.h>

enum { MAX_CHARACTERS = 16000000 };

typedef struct {
    PyObject_HEAD
    PyObject *parts, *newline;
    Cursor cursor;
    Py_ssize_t width, spent;
} Lines;

static PyObject *none_if(int done)
{
    return done ? Py_NewRef(Py_None) : NULL;
}

static PyObject *joined(PyObject *parts)
{
    static PyObject *nothing;
    return constant_text(&nothing, "") ? PyUnicode_Join(nothing, parts) : NULL;
}

static Lines *owner_of(Cursor *cursor)
{
    return (Lines *)((char *)cursor - offsetof(Lines, cursor));
}

static int end_line(Cursor *cursor)
{
    Lines *self = owner_of(cursor);
    Py_ssize_t length = PyUnicode_GetLength(self->newline);
    self->spent += cursor->column + length;
    if (self->spent >= MAX_CHARACTERS) {
        PyObject *result = PyObject_CallMethod((PyObject *)self, "refuse_more", NULL);
        if (!result)
            return 0;
        Py_DECREF(result);
    }
    cursor->column = 0;
    return !length || PyList_Append(self->parts, self->newline) == 0;
}

static int write_part(Cursor *cursor, const Py_UCS4 *characters, Py_ssize_t count)
{
    if (characters)
        return append_new(owner_of(cursor)->parts, text_of(characters, count));
    PyObject *blank = PyUnicode_FromOrdinal(' ');
    int done = blank && append_new(owner_of(cursor)->parts, PySequence_Repeat(blank, count));
    Py_XDECREF(blank);
    return done;
}

static int put(Lines *self, PyObject *text, Indents indents, int suffix_in_data_mode)
{
    Py_ssize_t length = PyUnicode_GetLength(text);
    if (length > 0 && self->cursor.column + length + 3 < self->cursor.wrap_at && !indents.first) {
        self->cursor.column += length;
        return PyList_Append(self->parts, text) == 0;
    }
    Py_UCS4 *characters = length < 0 ? NULL : read_text(text, 0, &length);
    int done = characters && put_wrapped(&self->cursor, characters, length, indents, suffix_in_data_mode);
    PyMem_Free(characters);
    return done;
}

static PyObject *lines_put(Lines *self, PyObject *const *args, Py_ssize_t given)
{
    return none_if(has_arguments(given, 1) && put(self, args[0], (Indents){0, 0}, 0));
}

static PyObject *lines_put_indented(Lines *self, PyObject *const *args, Py_ssize_t given)
{
    Indents indents;
    return none_if(has_arguments(given, 3) && read_size(args[1], &indents.first) &&
                   read_size(args[2], &indents.later) && put(self, args[0], indents, 0));
}

static PyObject *lines_put_field(Lines *self, PyObject *const *args, Py_ssize_t given)
{
    Indents indents;
    if (!has_arguments(given, 4) || !read_size(args[1], &indents.first) || !read_size(args[2], &indents.later))
        return NULL;
    int suffix_in_data_mode = PyObject_IsTrue(args[3]);
    return none_if(suffix_in_data_mode >= 0 && put(self, args[0], indents, suffix_in_data_mode));
}

static PyObject *lines_end_line(Lines *self, PyObject *const *Py_UNUSED(args), Py_ssize_t given)
{
    return none_if(has_arguments(given, 0) && end_line(&self->cursor));
}

static PyObject *lines_start_line(Lines *self, PyObject *const *Py_UNUSED(args), Py_ssize_t given)
{
    Py_ssize_t count = PyList_Size(self->parts), length = PyUnicode_GetLength(self->newline);
    if (!has_arguments(given, 0))
        return NULL;
    if (!count || !length)
        Py_RETURN_NONE;
    PyObject *ending;
    if (length == 1) {
        ending = PyList_GetItem(self->parts, count - 1);
        if (ending == self->newline)
            Py_RETURN_NONE;
        Py_INCREF(ending);
    } else {
        PyObject *last_parts = PyList_GetSlice(self->parts, Py_MAX(0, count - length), count);
        ending = last_parts ? joined(last_parts) : NULL;
        Py_XDECREF(last_parts);
    }
    Py_ssize_t has_ended = ending ? PyUnicode_Tailmatch(ending, self->newline, 0, PY_SSIZE_T_MAX, 1) : -1;
    Py_XDECREF(ending);
    return none_if(has_ended > 0 || (has_ended == 0 && end_line(&self->cursor)));
}

static PyObject *lines_text(Lines *self, PyObject *const *Py_UNUSED(args), Py_ssize_t given)
{
    return has_arguments(given, 0) ? joined(self->parts) : NULL;
}

static PyObject *get_newline(Lines *self, void *Py_UNUSED(closure))
{
    return Py_NewRef(self->newline);
}

static int set_newline(Lines *self, PyObject *newline, void *Py_UNUSED(closure))
{
    if (!newline || !PyUnicode_Check(newline)) {
        PyErr_SetString(PyExc_TypeError, "a line ends with a text");
        return -1;
    }
    PyObject *old = self->newline;
    self->newline = Py_NewRef(newline);
    Py_DECREF(old);
    return 0;
}

static PyObject *lines_new(PyTypeObject *type, PyObject *args, PyObject *keywords)
{
    static char *by_position[] = {"", "", "", NULL};
    Py_ssize_t width = MAX_CHARACTERS, spent = 0;
    PyObject *newline = NULL;
    int has_any = keywords || PyTuple_Size(args);
    if (has_any && !PyArg_ParseTupleAndKeywords(args, keywords, "|nUn", by_position, &width, &newline, &spent))
        return NULL;
    Lines *self = (Lines *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    self->width = width;
    self->cursor = (Cursor){0, width, write_part, end_line};
    self->spent = spent;
    self->newline = newline ? Py_NewRef(newline) : PyUnicode_FromOrdinal('\n');
    if (!self->newline || !(self->parts = PyList_New(0)))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static void lines_dealloc(Lines *self)
{
    PyTypeObject *type = Py_TYPE((PyObject *)self);
    Py_XDECREF(self->parts);
    Py_XDECREF(self->newline);
    ((freefunc)PyType_GetSlot(type, Py_tp_free))(self);
    Py_DECREF(type);
}

static PyMethodDef methods[] = {
    FAST_METHOD("put", lines_put),
    FAST_METHOD("put_indented", lines_put_indented),
    FAST_METHOD("put_field", lines_put_field),
    FAST_METHOD("end_line", lines_end_line),
    FAST_METHOD("start_line", lines_start_line),
    FAST_METHOD("text", lines_text),
    {NULL, NULL, 0, NULL},
};

static PyMemberDef members[] = {
    {"parts", T_OBJECT_EX, offsetof(Lines, parts), READONLY, NULL},
    {"column", T_PYSSIZET, offsetof(Lines, cursor.column), 0, NULL},
    {"width", T_PYSSIZET, offsetof(Lines, width), 0, NULL},
    {"wrap_at", T_PYSSIZET, offsetof(Lines, cursor.wrap_at), 0, NULL},
    {"spent", T_PYSSIZET, offsetof(Lines, spent), 0, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyGetSetDef properties[] = {
    {"newline", (getter)get_newline, (setter)set_newline, NULL, NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_new, lines_new},   {Py_tp_dealloc, lines_dealloc}, {Py_tp_methods, methods},
    {Py_tp_members, members}, {Py_tp_getset, properties},     {0, NULL},
};

PyType_Spec lines_spec = {
    "isis.speedups._twins.Lines", sizeof(Lines), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots,
};
