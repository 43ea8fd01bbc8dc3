/* Predicates and measures in the plane. */
#include "plane.h"

/* A number held exactly as a sum of doubles that do not overlap, the smallest first. They are
 * double_t, the width that sums are rounded to: on the x87 that is more than a double. */
typedef struct axm_expansion {
    double_t term[24];
    int count;
} axm_expansion;

static void axm_expansion_add(axm_expansion *sum, double_t x) {
    if (x == 0)
        return;
    int kept = 0;
    for (int i = 0; i < sum->count; i++) {
        const double_t y = sum->term[i], total = x + y, from_y = total - x;
        const double_t lost = (x - (total - from_y)) + (y - from_y);
        if (lost != 0)
            sum->term[kept++] = lost;
        x = total;
    }
    if (x != 0)
        sum->term[kept++] = x;
    sum->count = kept;
}

/* x rounded to 26 bits; the rest of x then fits 26 bits too. */
static double axm_upper_half(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits = (bits + ((uint64_t)1 << 26)) >> 27 << 27;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* Products of halves are exact, so neither a fused multiply-add nor the lack of one matters. */
static void axm_expansion_add_product(axm_expansion *sum, double x, double y) {
    const double x_high = axm_upper_half(x), x_low = x - x_high;
    const double y_high = axm_upper_half(y), y_low = y - y_high;
    axm_expansion_add(sum, x_low * y_low);
    axm_expansion_add(sum, x_low * y_high);
    axm_expansion_add(sum, x_high * y_low);
    axm_expansion_add(sum, x_high * y_high);
}

static double axm_orient_exactly(const double a[2], const double b[2], const double c[2]) {
    const double *const p[4] = {a, b, c, a};
    axm_expansion sum;
    sum.count = 0;
    for (int i = 0; i < 3; i++) {
        axm_expansion_add_product(&sum, p[i][0], p[i + 1][1]);
        axm_expansion_add_product(&sum, -p[i][1], p[i + 1][0]);
    }
    double_t value = 0;
    for (int i = 0; i < sum.count; i++)
        value += sum.term[i];
    return (double)value;
}

double axm_orient(const double a[2], const double b[2], const double c[2]) {
    const double left = (a[0] - c[0]) * (b[1] - c[1]), right = (a[1] - c[1]) * (b[0] - c[0]);
    const double value = left - right; /* wrong by at most 4e-16 (|left| + |right|) */
    return fabs(value) >= 1e-5 * (fabs(left) + fabs(right)) ? value : axm_orient_exactly(a, b, c);
}

/* The angles at c and d across ab add up to more than pi if the sine of their sum is negative. */
int axm_in_circle(const double a[2], const double b[2], const double c[2], const double d[2]) {
    const double sin_c = axm_orient(a, b, c), cos_c = axm_dot_from(c, a, b);
    const double sin_d = axm_orient(b, a, d), cos_d = axm_dot_from(d, a, b);
    const double size = fabs(sin_c * cos_d) + fabs(cos_c * sin_d) + fabs(sin_c * sin_d);
    return sin_c * cos_d + cos_c * sin_d < -1e-7 * size;
}

double axm_segment_distance(const double p[2], const double a[2], const double b[2]) {
    if (axm_dot_from(a, p, b) <= 0)
        return sqrt(axm_distance2(p, a));
    if (axm_dot_from(b, p, a) <= 0)
        return sqrt(axm_distance2(p, b));
    return fabs(axm_orient(a, b, p)) / sqrt(axm_distance2(a, b));
}

axm_bounds axm_bounds_of(const double *rz, int count) {
    axm_bounds bounds = {{rz[0], rz[1]}, {rz[0], rz[1]}};
    for (int i = 1; i < count; i++) {
        for (int k = 0; k < 2; k++) {
            bounds.low[k] = axm_min(bounds.low[k], axm_rz_at(rz, i)[k]);
            bounds.high[k] = axm_max(bounds.high[k], axm_rz_at(rz, i)[k]);
        }
    }
    return bounds;
}

static int axm_keyed_before(axm_keyed a, axm_keyed b) {
    return a.key < b.key || (a.key == b.key && a.index < b.index);
}

/* Puts the item into the heap's vacant place, or as far below it as it belongs. */
static void axm_keyed_sink(axm_keyed *heap, int count, int place, axm_keyed item) {
    while (place < count / 2) {
        int child = 2 * place + 1;
        child += child + 1 < count && axm_keyed_before(heap[child], heap[child + 1]);
        if (!axm_keyed_before(item, heap[child]))
            break;
        heap[place] = heap[child];
        place = child;
    }
    heap[place] = item;
}

void axm_sort_keyed(axm_keyed *items, int count) {
    for (int i = count / 2 - 1; i >= 0; i--)
        axm_keyed_sink(items, count, i, items[i]);
    for (int i = count - 1; i > 0; i--) {
        const axm_keyed item = items[i];
        items[i] = items[0];
        axm_keyed_sink(items, i, 0, item);
    }
}

int axm_keys_below(const axm_keyed *sorted, int count, double key) {
    int first = 0;
    for (int end = count; first < end;) {
        const int middle = first + (end - first) / 2;
        if (sorted[middle].key < key)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

/* Along a direction that no drawing favours, so that few points share a key. */
static double axm_slanting_key(const double p[2]) {
    return 0.5257311121191336 * p[0] + 0.8506508083520399 * p[1];
}

axiscm_status axm_point_index_make(axiscm_arena *arena, const double *rz, int count,
                                   axm_point_index *index) {
    index->rz = rz;
    index->count = count;
    index->sorted = AXM_SCRATCH_RAW(arena, axm_keyed, count);
    if (!index->sorted)
        return AXISCM_NO_MEMORY;
    for (int i = 0; i < count; i++) {
        index->sorted[i].key = axm_slanting_key(axm_rz_at(rz, i));
        index->sorted[i].index = i;
    }
    axm_sort_keyed(index->sorted, count);
    return AXISCM_OK;
}

int axm_point_index_range(const axm_point_index *index, const double p[2], double reach, int *end) {
    const double key = axm_slanting_key(p);
    *end = axm_keys_below(index->sorted, index->count, nextafter(key + reach, HUGE_VAL));
    return axm_keys_below(index->sorted, index->count, key - reach);
}

int axm_point_index_find(const axm_point_index *index, const double p[2], double reach) {
    double least = reach * reach;
    int nearest = -1, end;
    for (int i = axm_point_index_range(index, p, 2 * reach, &end); i < end; i++) {
        const double distance2 = axm_distance2(p, axm_rz_at(index->rz, index->sorted[i].index));
        if (distance2 <= least) {
            least = distance2;
            nearest = index->sorted[i].index;
        }
    }
    return nearest;
}
