/* The table of the twins. */

#include "twins.h"

#define FUNCTION(name) FAST_METHOD(#name, twin_##name)

static PyMethodDef functions[] = {
    FUNCTION(sound_records),
    FUNCTION(packed_without_mfn),
    FUNCTION(cut_fields),
    FUNCTION(latin_fields),
    FUNCTION(utf8_fields),
    FUNCTION(has_filler),
    FUNCTION(plain_iso),
    FUNCTION(plain_records),
    FUNCTION(heading),
    FUNCTION(sentence),
    FUNCTION(subfield),
    FUNCTION(first_subfield),
    FUNCTION(group_by_tag),
    FUNCTION(translated),
    FUNCTION(has_controls),
    FUNCTION(trimmed_lines),
    FUNCTION(sorted_postings),
    FUNCTION(follow_steps),
    FUNCTION(plain_json),
    FUNCTION(blocks_with_bits),
    FUNCTION(highest_if_all_active),
    FUNCTION(bitmap_of),
    FUNCTION(bits_set_in),
    FUNCTION(mfns_in_fields),
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "isis.speedups._twins",
    .m_size = -1,
    .m_methods = functions,
};

static int add_type(PyObject *module, PyType_Spec *spec)
{
    PyObject *type = PyType_FromSpec(spec);
    int done = type && PyModule_AddType(module, (PyTypeObject *)type) == 0;
    Py_XDECREF(type);
    return done;
}

PyMODINIT_FUNC PyInit__twins(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module && !(add_type(module, &lines_spec) && add_type(module, &piece_table_spec)))
        Py_CLEAR(module);
    return module;
}
