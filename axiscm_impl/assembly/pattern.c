/* The skeleton's sparsity pattern, and the place in it of every entry of every clique. */
#include "assembly.h"

typedef struct axm_clique_lists {
    int count;
    int *first, *member;  /* each clique's unknowns */
    size_t *first_slot;   /* where its packed entries start */
    int *first_use, *use; /* for each unknown, the cliques that have it */
} axm_clique_lists;

static axiscm_status axm_count_members(axiscm_arena *arena, const axm_cliques *cliques,
                                       axm_member *members, axm_clique_lists *lists) {
    for (int c = 0; c < lists->count; c++) {
        const int size = cliques->members(cliques->context, c, members);
        if (lists->first_slot[c] > INT_MAX / 2)
            return AXM_FAIL(arena, AXISCM_INACCURATE, "the matrix is too large to index");
        lists->first[c + 1] = lists->first[c] + size;
        lists->first_slot[c + 1] = lists->first_slot[c] + axm_packed(size, 0);
        for (int i = 0; i < size; i++)
            lists->first_use[members[i].unknown]++;
    }
    for (int u = 0; u < cliques->unknown_count; u++)
        lists->first_use[u + 1] += lists->first_use[u];
    return AXISCM_OK;
}

static axiscm_status axm_list_cliques(axiscm_arena *arena, const axm_cliques *cliques,
                                      axm_member *members, axm_clique_lists *lists) {
    lists->count = cliques->count;
    lists->first = AXM_SCRATCH(arena, int, lists->count + 1);
    lists->first_slot = AXM_SCRATCH(arena, size_t, lists->count + 1);
    lists->first_use = AXM_SCRATCH(arena, int, cliques->unknown_count + 1);
    if (!lists->first || !lists->first_slot || !lists->first_use)
        return AXISCM_NO_MEMORY;
    AXM_TRY(axm_count_members(arena, cliques, members, lists));
    lists->member = AXM_SCRATCH_RAW(arena, int, lists->first[lists->count]);
    lists->use = AXM_SCRATCH_RAW(arena, int, lists->first[lists->count]);
    if (!lists->member || !lists->use)
        return AXISCM_NO_MEMORY;
    for (int c = lists->count - 1; c >= 0; c--) {
        const int size = cliques->members(cliques->context, c, members);
        for (int i = 0; i < size; i++) {
            lists->member[lists->first[c] + i] = members[i].unknown;
            lists->use[--lists->first_use[members[i].unknown]] = c;
        }
    }
    return AXISCM_OK;
}

/* Numbers the entries of column j from `start`, and returns where the next column starts. place[i]
 * is the latest entry of row i, which belongs to this column if it is not before `start`. */
static int axm_number_column(const axm_clique_lists *lists, int j, int start, int *place,
                             int *slots) {
    int next = start;
    place[j] = next++;
    for (int use = lists->first_use[j]; use < lists->first_use[j + 1]; use++) {
        const int c = lists->use[use], size = lists->first[c + 1] - lists->first[c];
        const int *member = lists->member + lists->first[c];
        int *slot = slots + lists->first_slot[c], own = 0;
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

static void axm_fill_rows(const axm_clique_lists *lists, const int *slots, int *row) {
    for (int c = 0; c < lists->count; c++) {
        const int *member = lists->member + lists->first[c];
        for (int i = 0; i < lists->first[c + 1] - lists->first[c]; i++)
            for (int j = 0; j <= i; j++)
                row[*slots++] = axm_imin(member[i], member[j]);
    }
}

static size_t axm_slot_count(const axm_cliques *cliques, axm_member *members) {
    size_t count = 0;
    for (int c = 0; c < cliques->count; c++)
        count = axm_plus(count, axm_packed(cliques->members(cliques->context, c, members), 0));
    return count;
}

axiscm_status axm_find_pattern(axiscm_arena *arena, const axm_cliques *cliques,
                               axm_pattern *pattern) {
    axm_member *members = AXM_SCRATCH_RAW(arena, axm_member, cliques->most_members);
    if (!members)
        return AXISCM_NO_MEMORY;
    pattern->slots = AXM_SCRATCH_RAW(arena, int, axm_slot_count(cliques, members));
    const axm_mark mark = axm_here(arena);
    int *start = AXM_KEEP(arena, int, cliques->unknown_count + 1);
    int *place = AXM_SCRATCH_RAW(arena, int, cliques->unknown_count);
    if (!pattern->slots || !start || !place)
        return AXISCM_NO_MEMORY;
    axm_clique_lists lists;
    AXM_TRY(axm_list_cliques(arena, cliques, members, &lists));

    for (int j = 0; j < cliques->unknown_count; j++)
        start[j + 1] = axm_number_column(&lists, j, start[j], place, pattern->slots);
    int *row = AXM_KEEP_RAW(arena, int, start[cliques->unknown_count]);
    if (!row)
        return AXISCM_NO_MEMORY;
    axm_fill_rows(&lists, pattern->slots, row);
    pattern->matrix.size = cliques->unknown_count;
    pattern->matrix.start = start;
    pattern->matrix.row = row;
    axm_release(arena, mark);
    return AXISCM_OK;
}
