/* ISO 2709 records that have nothing unusual: twins of isis/exchange/iso_plain.py. */

#include "twins.h"

enum { LEADER_SIZE = 24, ENTRY_SIZE = 12, LINE = 80, MAX_RECORD = 99999, MAX_FIELD = 9999, CARRIER_TAG = 999 };

static void write_digits(unsigned char *at, int width, Py_ssize_t number)
{
    for (; width--; number /= 10)
        at[width] = (unsigned char)('0' + number % 10);
}

/* -1 unless they are all digits. */
static Py_ssize_t read_digits(const unsigned char *at, int width)
{
    Py_ssize_t number = 0;
    for (int i = 0; i < width; i++) {
        if (at[i] < '0' || at[i] > '9')
            return -1;
        number = number * 10 + at[i] - '0';
    }
    return number;
}

static int has_any(Bytes data, const char *bytes)
{
    for (; *bytes; bytes++) {
        if (memchr(data.at, *bytes, (size_t)data.size))
            return 1;
    }
    return 0;
}

/* 0 if the record is not plain. */
static Py_ssize_t plain_length(const Entry *entries, Py_ssize_t count, Bytes data)
{
    Py_ssize_t length = LEADER_SIZE + 2;
    for (Py_ssize_t i = 0; i < count; i++) {
        Entry entry = entries[i];
        length += ENTRY_SIZE + entry.size + 1;
        if (entry.tag >= CARRIER_TAG || entry.size >= MAX_FIELD || length > MAX_RECORD)
            return 0;
        if (entry.start + entry.size > data.size)
            return 0;
    }
    return has_any(data, "\r\n\x1a\x1f") ? 0 : length;
}

static void write_record(unsigned char *record, Py_ssize_t length, const Entry *entries, Py_ssize_t count, Bytes data)
{
    Py_ssize_t base = LEADER_SIZE + ENTRY_SIZE * count + 1, position = 0;
    memcpy(record, "000000000000000000004500", LEADER_SIZE);
    write_digits(record, 5, length);
    write_digits(record + 12, 5, base);
    for (Py_ssize_t i = 0; i < count; i++) {
        unsigned char *entry = record + LEADER_SIZE + ENTRY_SIZE * i;
        write_digits(entry, 3, entries[i].tag);
        write_digits(entry + 3, 4, entries[i].size + 1);
        write_digits(entry + 7, 5, position);
        memcpy(record + base + position, data.at + entries[i].start, (size_t)entries[i].size);
        position += entries[i].size + 1;
        record[base + position - 1] = '#';
    }
    record[base - 1] = record[length - 1] = '#';
}

static PyObject *in_lines(const unsigned char *record, Py_ssize_t length)
{
    PyObject *lines = PyBytes_FromStringAndSize(NULL, length + (length + LINE - 1) / LINE);
    char *out = lines ? PyBytes_AsString(lines) : NULL;
    for (Py_ssize_t at = 0; out && at < length; at += LINE) {
        size_t size = (size_t)Py_MIN(LINE, length - at);
        memcpy(out, record + at, size);
        out[size] = '\n';
        out += size + 1;
    }
    return lines;
}

/* (directory, data) */
TWIN(plain_iso)
{
    Bytes data;
    Py_ssize_t count;
    if (!has_arguments(given, 2) || !read_bytes(args[1], &data))
        return NULL;
    Entry *entries = read_directory(args[0], &count);
    if (!entries)
        return NULL;
    Py_ssize_t length = plain_length(entries, count, data);
    unsigned char *record = NULL;
    PyObject *result;
    if (!length) {
        result = Py_NewRef(Py_None);
    } else if (!(record = PyMem_Malloc((size_t)length))) {
        result = PyErr_NoMemory();
    } else {
        write_record(record, length, entries, count, data);
        result = in_lines(record, length);
    }
    PyMem_Free(record);
    PyMem_Free(entries);
    return result;
}

static int is_empty_leader(const unsigned char *at)
{
    for (int i = 0; i < LEADER_SIZE; i++) {
        if (at[i] < ' ' || at[i] > '~')
            return 0;
    }
    return read_digits(at, 8) >= 0 && read_digits(at + 12, 5) >= 0 && at[20] == '4' && at[21] == '5' &&
           (at[22] == '0' || at[22] == ' ');
}

/* Joins the fields in `joined`, which is as large as the body. Their size in all, or -1 if one is not plain. */
static Py_ssize_t read_fields(const unsigned char *at, Entry *entries, Py_ssize_t count, Bytes body,
                              unsigned char mark, unsigned char *joined)
{
    Py_ssize_t room = body.size, size = 0;
    for (Py_ssize_t i = 0; i < count; i++, at += ENTRY_SIZE) {
        Py_ssize_t tag = read_digits(at, 3), taken = read_digits(at + 3, 4), start = read_digits(at + 7, 5);
        if (tag < 0 || tag >= CARRIER_TAG || taken < 1 || taken > room || start < 0)
            return -1;
        if (start + taken > body.size || body.at[start + taken - 1] != mark)
            return -1;
        entries[i] = (Entry){tag, size, taken - 1};
        memcpy(joined + size, body.at + start, (size_t)taken - 1);
        size += taken - 1;
        room -= taken;
    }
    return size;
}

/* The directory and the data of the record at the start of `rest`. NULL without an exception if it is not plain. */
static PyObject *plain_record(Bytes rest, Py_ssize_t *length)
{
    if (rest.size < LEADER_SIZE || !is_empty_leader(rest.at))
        return NULL;
    *length = read_digits(rest.at, 5);
    Py_ssize_t base = read_digits(rest.at + 12, 5), count = (base - 1 - LEADER_SIZE) / ENTRY_SIZE;
    if (base <= LEADER_SIZE || base >= *length || *length > rest.size || (base - 1 - LEADER_SIZE) % ENTRY_SIZE)
        return NULL;
    if (rest.at[*length - 1] != '#' && rest.at[*length - 1] != 0x1D)
        return NULL;
    Bytes body = {rest.at + base, *length - 1 - base};
    Entry *entries = PyMem_New(Entry, count);
    unsigned char *joined = PyMem_Malloc((size_t)body.size);
    PyObject *record = NULL;
    Py_ssize_t size;
    if (!entries || !joined)
        PyErr_NoMemory();
    else if ((size = read_fields(rest.at + LEADER_SIZE, entries, count, body, rest.at[base - 1], joined)) >= 0)
        record = Py_BuildValue("(Ny#)", directory_of(entries, count), joined, size);
    PyMem_Free(entries);
    PyMem_Free(joined);
    return record;
}

/* (data) */
TWIN(plain_records)
{
    Bytes data;
    if (!has_arguments(given, 1) || !read_bytes(args[0], &data))
        return NULL;
    unsigned char *unwrapped = PyMem_Malloc((size_t)data.size);
    if (!unwrapped)
        return PyErr_NoMemory();
    Py_ssize_t size = 0, length = 0;
    for (Py_ssize_t i = 0; i < data.size; i++) {
        if (data.at[i] != '\r' && data.at[i] != '\n')
            unwrapped[size++] = data.at[i];
    }
    PyObject *records = PyList_New(0);
    for (Py_ssize_t at = 0; records && at < size; at += length) {
        if (!append_new(records, plain_record((Bytes){unwrapped + at, size - at}, &length)))
            Py_CLEAR(records);
    }
    PyMem_Free(unwrapped);
    if (!records && !PyErr_Occurred())
        Py_RETURN_NONE;
    return records;
}
