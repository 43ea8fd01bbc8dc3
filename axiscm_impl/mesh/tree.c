/* A spanning forest of a mesh's vertices, breadth first, for integrals along paths. */
#include "mesh.h"

axm_step *axm_spanning_tree(axiscm_arena *arena, const axm_mesh *mesh, unsigned char *known,
                            int *count) {
    axm_step *steps = AXM_SCRATCH_RAW(arena, axm_step, mesh->vertex_count);
    int *queue = AXM_SCRATCH_RAW(arena, int, mesh->triangle_count), queued = 0;
    unsigned char *seen = AXM_SCRATCH(arena, unsigned char, mesh->triangle_count);
    if (!steps || !queue || !seen)
        return NULL;
    for (int slot = 0; slot < 3 * mesh->triangle_count; slot++) {
        if (known[mesh->vertex[slot]] && !seen[slot / 3]) {
            seen[slot / 3] = 1;
            queue[queued++] = slot / 3;
        }
    }
    *count = 0;
    for (int head = 0; head < queued; head++) {
        const int t = queue[head], *v = mesh->vertex + axm_at(t, 3);
        const int from = known[v[0]] ? v[0] : known[v[1]] ? v[1] : v[2];
        for (int i = 0; i < 3; i++) {
            const axm_step step = {t, from, v[i]};
            const int across = mesh->neighbour[3 * t + i];
            if (!known[v[i]])
                steps[(*count)++] = step;
            known[v[i]] = 1;
            if (across >= 0 && !seen[across]) {
                seen[across] = 1;
                queue[queued++] = across;
            }
        }
    }
    return steps;
}
