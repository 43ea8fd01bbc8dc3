/* Repeats become (length, distance) pairs, and each block of tokens gets its own Huffman codes. */
#include "deflate.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { WINDOW = 32768, LONGEST = 258, HASHES = 65536, PROBES = 48, BLOCK = 32768 };
enum { END_OF_BLOCK = 256, LITERALS = 286, DISTANCES = 30, LENGTH_CODES = 19 };

/* A repeat, or with distance 0 the literal byte `length`. */
typedef struct token {
    int length, distance;
} token;

/* A number as deflate sends it: a symbol of the Huffman code, then plain bits. */
typedef struct symbol {
    int index, extra, extra_bits;
} symbol;

typedef struct code {
    int count[LITERALS], length[LITERALS], bits[LITERALS];
} code;

typedef struct packer {
    const unsigned char *data;
    size_t size, stride;
    size_t hashed;                       /* the places before this one are in the lists */
    size_t head[HASHES], before[WINDOW]; /* lists of places + 1 that have the same hash */
    token tokens[BLOCK];
    unsigned char *out; /* zeroed */
    size_t bit_count;
} packer;

/* ---- Finding repeats */

static size_t hash_at(const unsigned char *bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return (uint32_t)(word * 2654435761u) >> 16;
}

static void try_distance(const packer *p, size_t at, size_t distance, token *best) {
    const int limit = p->size - at < LONGEST ? (int)(p->size - at) : LONGEST;
    if (distance > at || distance > WINDOW || best->length >= limit)
        return;
    const unsigned char *here = p->data + at, *there = here - distance;
    if (here[best->length] != there[best->length])
        return;
    int length = 0;
    while (length < limit && here[length] == there[length])
        length++;
    if (length > best->length)
        *best = (token){length, (int)distance};
}

/* The longest repeat found at this place; its length is 2 and its distance 0 if there is none. */
static token find_repeat(packer *p, size_t at) {
    token best = {2, 0};
    if (at + 4 > p->size)
        return best;
    for (; p->hashed < at; p->hashed++) {
        size_t *head = &p->head[hash_at(p->data + p->hashed)];
        p->before[p->hashed % WINDOW] = *head;
        *head = p->hashed + 1;
    }
    try_distance(p, at, p->stride, &best);
    size_t next = p->head[hash_at(p->data + at)];
    for (int i = 0; i < PROBES && next > 0 && at - next < WINDOW && best.length < LONGEST; i++) {
        try_distance(p, at, at - next + 1, &best);
        next = p->before[(next - 1) % WINDOW];
    }
    return best;
}

/* Fills one block's tokens from *at onward and returns their number. */
static int tokenise(packer *p, size_t *at) {
    int count = 0;
    while (*at < p->size && count < BLOCK) {
        const token repeat = find_repeat(p, *at);
        p->tokens[count++] = repeat.distance ? repeat : (token){p->data[*at], 0};
        *at += repeat.distance ? (size_t)repeat.length : 1;
    }
    return count;
}

/* ---- Huffman codes */

/* Sets each used symbol's depth in the Huffman tree, and returns the greatest. */
static int grow_tree(code *c, int symbols) {
    int weight[2 * LITERALS], parent[2 * LITERALS] = {0}, deepest = 0;
    memcpy(weight, c->count, sizeof c->count);
    for (int nodes = symbols;; nodes++) {
        int a = -1, b = -1; /* the two lightest roots */
        for (int i = 0; i < nodes; i++) {
            if (weight[i] == 0 || parent[i] || (b >= 0 && weight[i] >= weight[b]))
                continue;
            const int lightest = a < 0 || weight[i] < weight[a];
            b = lightest ? a : i;
            a = lightest ? i : a;
        }
        if (b < 0)
            break;
        weight[nodes] = weight[a] + weight[b];
        parent[a] = parent[b] = nodes;
    }
    for (int i = 0; i < symbols; i++) {
        c->length[i] = 0;
        for (int node = i; parent[node]; node = parent[node])
            c->length[i]++;
        deepest = c->length[i] > deepest ? c->length[i] : deepest;
    }
    return deepest;
}

/* The canonical code for the counts, which are flattened until no word is longer than `limit`. */
static void make_code(code *c, int symbols, int limit) {
    c->count[0] += !c->count[0]; /* a code needs two words */
    c->count[1] += !c->count[1];
    while (grow_tree(c, symbols) > limit)
        for (int i = 0; i < symbols; i++)
            c->count[i] = (c->count[i] + 1) / 2;
    for (int length = 1, next = 0; length <= limit; length++, next *= 2)
        for (int i = 0; i < symbols; i++)
            if (c->length[i] == length)
                c->bits[i] = next++;
}

/* Symbols come in groups of `group`, and after the second, each group has one more extra bit. */
static symbol split(int value, int group, int first) {
    int bits = 0;
    while (value >> bits >= 2 * group)
        bits++;
    return (symbol){first + bits * group + (value >> bits), value & ((1 << bits) - 1), bits};
}

static symbol length_symbol(token t) {
    if (t.distance == 0)
        return (symbol){t.length, 0, 0};
    return t.length == LONGEST ? (symbol){LITERALS - 1, 0, 0} : split(t.length - 3, 4, 257);
}

static symbol distance_symbol(token t) {
    return split(t.distance - 1, 2, 0);
}

/* ---- Output */

static void put_bits(packer *p, int value, int count) {
    for (int i = 0; i < count; i++, p->bit_count++)
        p->out[p->bit_count / 8] |= (unsigned char)((value >> i & 1) << p->bit_count % 8);
}

static void put_symbol(packer *p, const code *c, symbol s) {
    for (int i = c->length[s.index] - 1; i >= 0; i--)
        put_bits(p, c->bits[s.index] >> i, 1);
    put_bits(p, s.extra, s.extra_bits);
}

/* The two codes are sent as the lengths of their words, in a third code. */
static void put_codes(packer *p, const code *literals, const code *distances) {
    static const int order[LENGTH_CODES] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                            11, 4,  12, 3, 13, 2, 14, 1, 15};
    int lengths[LITERALS + DISTANCES];
    code third = {0};
    memcpy(lengths, literals->length, LITERALS * sizeof *lengths);
    memcpy(lengths + LITERALS, distances->length, DISTANCES * sizeof *lengths);
    for (int i = 0; i < LITERALS + DISTANCES; i++)
        third.count[lengths[i]]++;
    make_code(&third, LENGTH_CODES, 7);
    put_bits(p, LITERALS - 257, 5);
    put_bits(p, DISTANCES - 1, 5);
    put_bits(p, LENGTH_CODES - 4, 4);
    for (int i = 0; i < LENGTH_CODES; i++)
        put_bits(p, third.length[order[i]], 3);
    for (int i = 0; i < LITERALS + DISTANCES; i++)
        put_symbol(p, &third, (symbol){lengths[i], 0, 0});
}

static void put_block(packer *p, int count, int last) {
    code literals = {0}, distances = {0};
    literals.count[END_OF_BLOCK] = 1;
    for (int i = 0; i < count; i++) {
        literals.count[length_symbol(p->tokens[i]).index]++;
        if (p->tokens[i].distance)
            distances.count[distance_symbol(p->tokens[i]).index]++;
    }
    make_code(&literals, LITERALS, 15);
    make_code(&distances, DISTANCES, 15);
    put_bits(p, last, 1);
    put_bits(p, 2, 2); /* the block brings its own codes */
    put_codes(p, &literals, &distances);
    for (int i = 0; i < count; i++) {
        put_symbol(p, &literals, length_symbol(p->tokens[i]));
        if (p->tokens[i].distance)
            put_symbol(p, &distances, distance_symbol(p->tokens[i]));
    }
    put_symbol(p, &literals, (symbol){END_OF_BLOCK, 0, 0});
}

static void put_adler32(packer *p) {
    int a = 1, b = 0;
    for (size_t i = 0; i < p->size; i++) {
        a = (a + p->data[i]) % 65521;
        b = (b + a) % 65521;
    }
    p->bit_count = (p->bit_count + 7) / 8 * 8;
    const int bytes[4] = {b >> 8, b, a >> 8, a};
    for (int i = 0; i < 4; i++)
        put_bits(p, bytes[i], 8);
}

unsigned char *deflate_bytes(const unsigned char *data, size_t size, size_t stride,
                             size_t *packed_size) {
    /* No byte costs more than 16 bits, and no block's codes more than 300 bytes. */
    unsigned char *out = calloc(2 * size + 300 * (size / BLOCK + 2), 1);
    packer *p = calloc(1, sizeof *p);
    if (!out || !p) {
        free(out);
        free(p);
        return NULL;
    }
    p->data = data;
    p->size = size;
    p->stride = stride > 0 ? stride : 1;
    p->out = out;
    put_bits(p, 0x9c78, 16); /* deflate, with a window of 32 KiB */
    size_t at = 0;
    do {
        const int count = tokenise(p, &at);
        put_block(p, count, at == size);
    } while (at < size);
    put_adler32(p);
    *packed_size = p->bit_count / 8;
    free(p);
    return out;
}
