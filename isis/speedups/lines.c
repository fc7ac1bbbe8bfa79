/* Wrapping and indentation: the twin of isis/pft/lines.py. Helpers give 1, or 0 with an exception set. */

#include "twins.h"
#include <structmember.h>

enum { MAX_CHARACTERS = 16000000 };

typedef struct {
    PyObject_HEAD
    PyObject *parts, *newline;
    Py_ssize_t column, width, wrap_at, spent;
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

static int end_line(Lines *self)
{
    Py_ssize_t length = PyUnicode_GetLength(self->newline);
    self->spent += self->column + length;
    if (self->spent >= MAX_CHARACTERS) {
        PyObject *result = PyObject_CallMethod((PyObject *)self, "refuse_more", NULL);
        if (!result)
            return 0;
        Py_DECREF(result);
    }
    self->column = 0;
    return !length || PyList_Append(self->parts, self->newline) == 0;
}

static int indent_by(Lines *self, Py_ssize_t count)
{
    char *blanks = PyMem_Malloc((size_t)count);
    if (!blanks)
        return PyErr_NoMemory() != NULL;
    memset(blanks, ' ', (size_t)count);
    int done = append_new(self->parts, PyUnicode_FromStringAndSize(blanks, count));
    PyMem_Free(blanks);
    self->column = count;
    return done;
}

static Py_ssize_t break_point(PyObject *text, Py_ssize_t length, Py_ssize_t at, Py_ssize_t room, int fresh)
{
    Py_ssize_t end = room;
    if (at + room < length && PyUnicode_ReadChar(text, at + room) == ' ') {
        while (end && PyUnicode_ReadChar(text, at + end - 1) == ' ')
            end--;
    }
    if (!end)
        return room > 1 || fresh ? room : 0;
    Py_ssize_t blank = PyUnicode_FindChar(text, ' ', at + 1, at + end, -1);
    if (blank > 0)
        return blank + 1 - at;
    return fresh ? end : 0;
}

static int wrap(Lines *self, PyObject *text, Py_ssize_t first, Py_ssize_t rest, Py_ssize_t slack)
{
    Py_ssize_t length = PyUnicode_GetLength(text), width = self->wrap_at, at = 0;
    Py_ssize_t indent = first <= width ? first : 0;
    if (length < 0)
        return 0;
    while (at != length + slack) {
        int fresh = !self->column;
        if (fresh && indent && !indent_by(self, indent))
            return 0;
        Py_ssize_t room = width - self->column;
        if (length + slack - at < room) {
            if (at >= length)
                return 1;
            self->column += length - at;
            return append_new(self->parts, PyUnicode_Substring(text, at, length));
        }
        Py_ssize_t taken = room > 0 ? break_point(text, length, at, room, fresh) : 0;
        if (taken && at < length) {
            if (!append_new(self->parts, PyUnicode_Substring(text, at, Py_MIN(at + taken, length))))
                return 0;
            self->column += taken;
        }
        at += taken;
        if (taken || fresh)
            indent = rest < width ? rest : 0;
        if (!end_line(self))
            return 0;
    }
    return 1;
}

static PyObject *lines_put(Lines *self, PyObject *const *args, Py_ssize_t given)
{
    return none_if(has_arguments(given, 1) && wrap(self, args[0], 0, 0, 0));
}

static PyObject *lines_put_indented(Lines *self, PyObject *const *args, Py_ssize_t given)
{
    Py_ssize_t first, rest;
    return none_if(has_arguments(given, 3) && read_size(args[1], &first) && read_size(args[2], &rest) &&
                   wrap(self, args[0], first, rest, 0));
}

static PyObject *lines_put_field(Lines *self, PyObject *const *args, Py_ssize_t given)
{
    Py_ssize_t first, rest, slack = 0;
    if (!has_arguments(given, 4) || !read_size(args[1], &first) || !read_size(args[2], &rest))
        return NULL;
    Py_ssize_t length = PyUnicode_GetLength(args[0]);
    int suffix_in_data_mode = length < 0 ? -1 : PyObject_IsTrue(args[3]);
    if (suffix_in_data_mode < 0)
        return NULL;
    if (self->column + length + 3 < self->wrap_at && length && !first)
        return none_if(wrap(self, args[0], 0, 0, 0));
    if (suffix_in_data_mode)
        slack = length && ends_a_sentence(PyUnicode_ReadChar(args[0], length - 1)) ? 1 : 2;
    if (!wrap(self, args[0], first, rest, slack))
        return NULL;
    if (slack && self->column && self->wrap_at - self->column == slack + 1)
        self->column--;
    Py_RETURN_NONE;
}

static PyObject *lines_end_line(Lines *self, PyObject *const *Py_UNUSED(args), Py_ssize_t given)
{
    return none_if(has_arguments(given, 0) && end_line(self));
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
    return none_if(has_ended > 0 || (has_ended == 0 && end_line(self)));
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
    self->width = self->wrap_at = width;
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
    {"column", T_PYSSIZET, offsetof(Lines, column), 0, NULL},
    {"width", T_PYSSIZET, offsetof(Lines, width), 0, NULL},
    {"wrap_at", T_PYSSIZET, offsetof(Lines, wrap_at), 0, NULL},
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
