/* The table of the twins. */

#include "twins.h"

#define FUNCTION(name) FAST_METHOD(#name, twin_##name)

static PyMethodDef functions[] = {
    FUNCTION(sound_records),
    FUNCTION(packed_without_mfn),
    FUNCTION(cut_fields),
    FUNCTION(plain_iso),
    FUNCTION(plain_records),
    FUNCTION(heading),
    FUNCTION(sentence),
    FUNCTION(group_by_tag),
    FUNCTION(gather),
    FUNCTION(sort_postings),
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "isis.speedups._twins",
    .m_size = -1,
    .m_methods = functions,
};

PyMODINIT_FUNC PyInit__twins(void)
{
    PyObject *module = PyModule_Create(&definition);
    PyObject *lines = module ? PyType_FromSpec(&lines_spec) : NULL;
    if (!lines || PyModule_AddObjectRef(module, "Lines", lines) < 0)
        Py_CLEAR(module);
    Py_XDECREF(lines);
    return module;
}
