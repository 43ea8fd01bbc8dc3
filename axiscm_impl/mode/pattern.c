/* The skeleton's sparsity pattern, and the place in it of every entry of every clique. */
#include "system.h"

typedef struct axm_cliques {
    int count;
    int *first, *member;  /* each clique's unknowns */
    size_t *first_slot;   /* where its packed entries start */
    int *first_use, *use; /* for each unknown, the cliques that have it */
} axm_cliques;

static axiscm_status axm_count_members(axiscm_arena *arena, const axm_skeleton *skeleton,
                                       axm_member *members, axm_cliques *cliques) {
    for (int c = 0; c < cliques->count; c++) {
        const int size = axm_clique_members(skeleton, c, members);
        if (cliques->first_slot[c] > INT_MAX / 2)
            return AXM_FAIL(arena, AXISCM_BAD_INPUT, "the matrix is too large to index");
        cliques->first[c + 1] = cliques->first[c] + size;
        cliques->first_slot[c + 1] = cliques->first_slot[c] + axm_packed(size, 0);
        for (int i = 0; i < size; i++)
            cliques->first_use[members[i].unknown]++;
    }
    for (int u = 0; u < skeleton->count; u++)
        cliques->first_use[u + 1] += cliques->first_use[u];
    return AXISCM_OK;
}

static axiscm_status axm_list_cliques(axiscm_arena *arena, const axm_skeleton *skeleton,
                                      axm_member *members, axm_cliques *cliques) {
    cliques->count = axm_clique_count(skeleton->space);
    cliques->first = AXM_SCRATCH(arena, int, cliques->count + 1);
    cliques->first_slot = AXM_SCRATCH(arena, size_t, cliques->count + 1);
    cliques->first_use = AXM_SCRATCH(arena, int, skeleton->count + 1);
    if (!cliques->first || !cliques->first_slot || !cliques->first_use)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_count_members(arena, skeleton, members, cliques));
    cliques->member = AXM_SCRATCH_RAW(arena, int, cliques->first[cliques->count]);
    cliques->use = AXM_SCRATCH_RAW(arena, int, cliques->first[cliques->count]);
    if (!cliques->member || !cliques->use)
        return AXISCM_NO_MEMORY;
    for (int c = cliques->count - 1; c >= 0; c--) {
        const int size = axm_clique_members(skeleton, c, members);
        for (int i = 0; i < size; i++) {
            cliques->member[cliques->first[c] + i] = members[i].unknown;
            cliques->use[--cliques->first_use[members[i].unknown]] = c;
        }
    }
    return AXISCM_OK;
}

/* Numbers the entries of column j from `start`, and returns where the next column starts. place[i]
 * is the latest entry of row i, which belongs to this column if it is not before `start`. */
static int axm_number_column(const axm_cliques *cliques, int j, int start, int *place, int *slots) {
    int next = start;
    place[j] = next++;
    for (int use = cliques->first_use[j]; use < cliques->first_use[j + 1]; use++) {
        const int c = cliques->use[use], size = cliques->first[c + 1] - cliques->first[c];
        const int *member = cliques->member + cliques->first[c];
        int *slot = slots + cliques->first_slot[c], own = 0;
        while (member[own] != j)
            own++;
        for (int i = 0; i < size; i++) {
            if (member[i] > j)
                continue;
            if (place[member[i]] < start)
                place[member[i]] = next++;
            slot[axm_packed(axm_imax(i, own), axm_imin(i, own))] = place[member[i]];
        }
    }
    return next;
}

static void axm_fill_rows(const axm_cliques *cliques, const int *slots, int *row) {
    for (int c = 0; c < cliques->count; c++) {
        const int *member = cliques->member + cliques->first[c];
        for (int i = 0; i < cliques->first[c + 1] - cliques->first[c]; i++)
            for (int j = 0; j <= i; j++)
                row[*slots++] = axm_imin(member[i], member[j]);
    }
}

static size_t axm_slot_count(const axm_skeleton *skeleton, axm_member *members) {
    size_t count = 0;
    for (int c = 0; c < axm_clique_count(skeleton->space); c++)
        count = axm_plus(count, axm_packed(axm_clique_members(skeleton, c, members), 0));
    return count;
}

axiscm_status axm_find_pattern(axiscm_arena *arena, axm_skeleton *skeleton) {
    axm_member *members = AXM_SCRATCH_RAW(arena, axm_member, axm_most_members(skeleton->space));
    if (!members)
        return AXISCM_NO_MEMORY;
    skeleton->slots = AXM_SCRATCH_RAW(arena, int, axm_slot_count(skeleton, members));
    const axm_mark mark = axm_here(arena);
    int *start = AXM_KEEP(arena, int, skeleton->count + 1);
    int *place = AXM_SCRATCH_RAW(arena, int, skeleton->count);
    if (!skeleton->slots || !start || !place)
        return AXISCM_NO_MEMORY;
    axm_cliques cliques;
    AXM_TRY(axm_list_cliques(arena, skeleton, members, &cliques));

    for (int j = 0; j < skeleton->count; j++)
        start[j + 1] = axm_number_column(&cliques, j, start[j], place, skeleton->slots);
    int *row = AXM_KEEP_RAW(arena, int, start[skeleton->count]);
    if (!row)
        return AXISCM_NO_MEMORY;
    axm_fill_rows(&cliques, skeleton->slots, row);
    skeleton->pattern.size = skeleton->count;
    skeleton->pattern.start = start;
    skeleton->pattern.row = row;
    axm_release(arena, mark);
    return AXISCM_OK;
}
