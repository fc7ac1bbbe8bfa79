/* Postings by piece of text: twins of isis/indexing/piece_table.py. Helpers give 0 or NULL with an exception set. */

#include "twins.h"

enum { OCCURRENCE_SHIFT = 16, MAX_OCCURRENCE = 0xFF, MAX_POSITION = 0xFFFF, POSTING_SIZE = 8 };
enum { BYTES_PER_PIECE = 400, BYTES_PER_POSTING = 10, BATCH = 32 };

#ifdef __GNUC__
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PREFETCH(address) ((void)(address))
#endif

/* Its characters follow it, and then room for `capacity` postings. */
typedef struct {
    size_t number, length, count, capacity;
    Py_UCS4 text[];
} Piece;

/* A free one has no piece. */
typedef struct {
    Piece *piece;
    uint32_t hash;
} Slot;

/* A piece that has been found in an output, with its posting. */
typedef struct {
    const Py_UCS4 *text;
    size_t length;
    uint32_t hash;
    uint64_t posting;
} Found;

/* `slots` is a hash table, at most half full, over the `pieces` in the order in which they came. */
typedef struct {
    PyObject_HEAD
    Piece **pieces;
    Slot *slots;
    size_t count, slot_count;
    uint64_t seed;
} Table;

static unsigned char *postings_of(Piece *piece)
{
    return (unsigned char *)(piece->text + piece->length);
}

static uint32_t hash_of(const Table *self, const Py_UCS4 *text, size_t length)
{
    uint64_t hash = self->seed;
    for (size_t i = 0; i < length; i += 2) {
        uint64_t second = i + 1 < length ? text[i + 1] + 1 : 0;
        hash = (hash ^ (second << 32 | text[i])) * 0x9E3779B97F4A7C15u;
        hash ^= hash >> 32;
    }
    return (uint32_t)hash;
}

static Slot *first_slot(const Table *self, size_t hash)
{
    return &self->slots[hash & (self->slot_count - 1)];
}

/* The piece's slot, or the free one that it would take. */
static Slot *slot_for(const Table *self, uint32_t hash, const Py_UCS4 *text, size_t length)
{
    for (size_t at = hash;; at++) {
        Slot *slot = first_slot(self, at);
        const Piece *piece = slot->piece;
        if (!piece || (slot->hash == hash && piece->length == length && !memcmp(piece->text, text, 4 * length)))
            return slot;
    }
}

static int make_room(Table *self, size_t more)
{
    if (2 * (self->count + more) <= self->slot_count)
        return 1;
    size_t wanted = 8;
    while (wanted < 2 * (self->count + more))
        wanted *= 2;
    Slot *slots = wanted < INT32_MAX / sizeof(Slot) ? PyMem_Calloc(wanted, sizeof(Slot)) : NULL;
    Piece **pieces = slots ? PyMem_Realloc(self->pieces, wanted / 2 * sizeof(Piece *)) : NULL;
    if (!pieces) {
        PyMem_Free(slots);
        return PyErr_NoMemory() != NULL;
    }
    PyMem_Free(self->slots);
    self->pieces = pieces;
    self->slots = slots;
    self->slot_count = wanted;
    for (size_t i = 0; i < self->count; i++) {
        uint32_t hash = hash_of(self, pieces[i]->text, pieces[i]->length);
        *slot_for(self, hash, pieces[i]->text, pieces[i]->length) = (Slot){pieces[i], hash};
    }
    return 1;
}

static Piece *resized(Piece *piece, size_t length, size_t capacity)
{
    uint64_t size = sizeof(Piece) + (uint64_t)length * sizeof(Py_UCS4) + (uint64_t)capacity * POSTING_SIZE;
    piece = size <= PY_SSIZE_T_MAX ? PyMem_Realloc(piece, (size_t)size) : NULL;
    if (!piece)
        return (Piece *)PyErr_NoMemory();
    piece->length = length;
    piece->capacity = capacity;
    return piece;
}

static int post(Table *self, const Found *found)
{
    Slot *slot = slot_for(self, found->hash, found->text, found->length);
    Piece *piece = slot->piece;
    if (!piece) {
        if (!(piece = resized(NULL, found->length, 3)))
            return 0;
        memcpy(piece->text, found->text, found->length * sizeof(Py_UCS4));
        piece->count = 0;
        piece->number = self->count++;
        slot->hash = found->hash;
        self->pieces[piece->number] = slot->piece = piece;
    } else if (piece->count == piece->capacity) {
        if (!(piece = resized(piece, piece->length, piece->count + piece->count / 4 + 8)))
            return 0;
        self->pieces[piece->number] = slot->piece = piece;
    }
    unsigned char *at = postings_of(piece) + POSTING_SIZE * piece->count++;
    for (int i = 0; i < POSTING_SIZE; i++)
        at[i] = (unsigned char)(found->posting >> 8 * (POSTING_SIZE - 1 - i));
    return 1;
}

/* Most of the time goes in waiting for memory, so each step asks for that of the whole batch at once. */
static int post_batch(Table *self, const Found *batch, size_t count)
{
    int done = !count || make_room(self, count);
    for (size_t i = 0; done && i < count; i++)
        PREFETCH(first_slot(self, batch[i].hash));
    for (size_t i = 0; done && i < count; i++)
        PREFETCH(first_slot(self, batch[i].hash)->piece);
    for (size_t i = 0; done && i < count; i++)
        done = post(self, &batch[i]);
    return done;
}

/* (output, technique, folding, base) */
static PyObject *table_gather(Table *self, PyObject *const *args, Py_ssize_t given)
{
    Py_ssize_t technique, length;
    if (!has_arguments(given, 4) || !read_size(args[1], &technique))
        return NULL;
    uint64_t base = PyLong_AsUnsignedLongLong(args[3]), occurrence = 0, size = 0;
    Py_UCS4 *text = PyErr_Occurred() ? NULL : read_text(args[0], 0, &length);
    if (!text)
        return NULL;
    Py_UCS4 *outline = technique == WORDS ? outline_of_words(text, length, args[2]) : text;
    Found batch[BATCH];
    size_t known = self->count, waiting = 0;
    int done = outline != NULL;
    for (Py_ssize_t start = 0, end; done && start < length; start = end + 1) {
        for (end = start; end < length && text[end] != '%';)
            end++;
        occurrence = Py_MIN(occurrence + 1, MAX_OCCURRENCE);
        Scan scan = {.text = outline, .start = start, .end = end, .at = start};
        for (uint64_t position = 1; done && next_piece(&scan, technique); position++, size += BYTES_PER_POSTING) {
            uint64_t posting = (base | occurrence << OCCURRENCE_SHIFT) + Py_MIN(position, MAX_POSITION);
            const Py_UCS4 *piece = text + scan.piece_start;
            size_t piece_length = (size_t)(scan.piece_end - scan.piece_start);
            batch[waiting++] = (Found){piece, piece_length, hash_of(self, piece, piece_length), posting};
            if (waiting == BATCH) {
                done = post_batch(self, batch, waiting);
                waiting = 0;
            }
        }
    }
    done = done && post_batch(self, batch, waiting);
    if (outline != text)
        PyMem_Free(outline);
    PyMem_Free(text);
    if (self->count > known)
        size += (uint64_t)(self->count - known) * BYTES_PER_PIECE + (uint64_t)length;
    return done ? PyLong_FromUnsignedLongLong(size) : NULL;
}

static PyObject *table_pop(Table *self, PyObject *const *Py_UNUSED(args), Py_ssize_t given)
{
    if (!has_arguments(given, 0))
        return NULL;
    if (!self->count)
        Py_RETURN_NONE;
    /* The slots no longer hold, so the next batch makes them again. */
    self->slot_count = 0;
    Piece *piece = self->pieces[--self->count];
    PyObject *postings = PyBytes_FromStringAndSize((char *)postings_of(piece), (Py_ssize_t)piece->count * POSTING_SIZE);
    PyObject *text = postings ? text_of(piece->text, (Py_ssize_t)piece->length) : NULL;
    PyMem_Free(piece);
    return pair_of_new(text, postings);
}

static PyObject *table_new(PyTypeObject *type, PyObject *Py_UNUSED(args), PyObject *Py_UNUSED(keywords))
{
    /* Python's hash of a text differs in each process, so no file can be made to fill one run of slots. */
    PyObject *text = PyUnicode_FromString("seed");
    Table *self = text ? (Table *)PyType_GenericAlloc(type, 0) : NULL;
    if (self)
        self->seed = (uint64_t)PyObject_Hash(text);
    Py_XDECREF(text);
    return (PyObject *)self;
}

static void table_dealloc(Table *self)
{
    PyTypeObject *type = Py_TYPE((PyObject *)self);
    while (self->count)
        PyMem_Free(self->pieces[--self->count]);
    PyMem_Free(self->pieces);
    PyMem_Free(self->slots);
    PyObject_Free(self);
    Py_DECREF(type);
}

static PyMethodDef methods[] = {
    FAST_METHOD("gather", table_gather),
    FAST_METHOD("pop", table_pop),
    {NULL, NULL, 0, NULL},
};

static PyType_Slot type_slots[] = {
    {Py_tp_new, table_new}, {Py_tp_dealloc, table_dealloc}, {Py_tp_methods, methods}, {0, NULL},
};

PyType_Spec piece_table_spec = {"isis.speedups._twins.PieceTable", sizeof(Table), 0, Py_TPFLAGS_DEFAULT, type_slots};

static int compare(const void *first, const void *second)
{
    return memcmp(first, second, POSTING_SIZE);
}

/* (postings) */
TWIN(sorted_postings)
{
    Bytes postings;
    if (!has_arguments(given, 1) || !read_bytes(args[0], &postings))
        return NULL;
    if (postings.size % POSTING_SIZE)
        return PyErr_Format(PyExc_ValueError, "bytes length not a multiple of item size");
    Py_ssize_t at = POSTING_SIZE;
    while (at < postings.size && compare(postings.at + at - POSTING_SIZE, postings.at + at) <= 0)
        at += POSTING_SIZE;
    if (at >= postings.size)
        return Py_NewRef(args[0]);
    PyObject *sorted = PyBytes_FromStringAndSize((const char *)postings.at, postings.size);
    if (sorted)
        qsort(PyBytes_AsString(sorted), (size_t)postings.size / POSTING_SIZE, POSTING_SIZE, compare);
    return sorted;
}
