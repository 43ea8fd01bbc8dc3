/* The dense kernels for vectors of AXM_LANES doubles. Every kernel holds a tile of its result in
 * registers, and reaches the ragged end of a row through a mask. */

#define AXM_VECTOR AXM_NAME(vector)
#define AXM_MASK AXM_NAME(mask)
#define AXM_TILE_VECTORS (AXM_LANES == 8 ? 4 : 2) /* as many as the registers allow */

static const int AXM_NAME(lanes) = AXM_LANES;

/* Vector v of a row that has `vectors` of them, the last one masked. */
AXM_INLINE AXM_VECTOR AXM_NAME(get)(const double *row, int v, int vectors, AXM_MASK last) {
    AXM_VECTOR x;
    if (v == vectors - 1)
        return AXM_NAME(load)(row + v * AXM_LANES, last);
    memcpy(&x, row + v * AXM_LANES, sizeof x);
    return x;
}

AXM_INLINE void AXM_NAME(put)(double *row, int v, int vectors, AXM_MASK last, AXM_VECTOR x) {
    if (v == vectors - 1)
        AXM_NAME(store)(row + v * AXM_LANES, last, x);
    else
        memcpy(row + v * AXM_LANES, &x, sizeof x);
}

/* The columns of the next tile, when n remain: `most` vectors, unless that strands a single one. */
AXM_INLINE int AXM_NAME(tile_width)(int most, int n) {
    const int full = most * AXM_LANES;
    if (n <= full)
        return n;
    return most > 2 && n <= full + AXM_LANES ? full - AXM_LANES : full;
}

AXM_INLINE AXM_MASK AXM_NAME(last_of)(int width) {
    return AXM_NAME(first)(((width - 1) & (AXM_LANES - 1)) + 1);
}

/* One tile of the product. It reads all of a and b before it writes to c. */
AXM_INLINE void AXM_NAME(tile)(int height, int vectors, AXM_MASK last, const axm_product *p,
                               const double *a, const double *b, double *c) {
    const AXM_VECTOR zero = AXM_NAME(splat)(0);
    const ptrdiff_t down = p->a.down, across = p->a.across, c_stride = p->c_stride;
    AXM_VECTOR sum[6][AXM_TILE_VECTORS], row[AXM_TILE_VECTORS];
    AXM_EACH (i, height)
        AXM_EACH (v, vectors)
            sum[i][v] = zero;
    for (int l = p->k; l > 0; l--, a += across, b += p->b_stride) {
        AXM_EACH (v, vectors)
            row[v] = AXM_NAME(get)(b, v, vectors, last);
        AXM_EACH (i, height)
            AXM_EACH (v, vectors)
                sum[i][v] = AXM_NAME(fma)(AXM_NAME(splat)(a[i * down]), row[v], sum[i][v]);
    }
    if (p->update != AXM_SET) {
        const AXM_VECTOR sign = AXM_NAME(splat)(p->update == AXM_ADD ? 1 : -1);
        AXM_EACH (i, height)
            AXM_EACH (v, vectors)
                sum[i][v] = AXM_NAME(fma)(sign, sum[i][v],
                                          AXM_NAME(get)(c + i * c_stride, v, vectors, last));
    }
    AXM_EACH (i, height)
        AXM_EACH (v, vectors)
            AXM_NAME(put)(c + i * c_stride, v, vectors, last, sum[i][v]);
}

/* The tiles that share these columns of b, from top to bottom. */
AXM_INLINE void AXM_NAME(tiles)(int vectors, AXM_MASK last, const axm_product *p, int column) {
    for (int i = 0, height; i < p->m; i += height) {
        const double *a = p->a.at + (ptrdiff_t)i * p->a.down, *b = p->b + column;
        double *c = p->c + (ptrdiff_t)i * p->c_stride + column;
        height = axm_tile_height(p->m - i);
        if (height == 6)
            AXM_NAME(tile)(6, vectors, last, p, a, b, c);
        else if (height == 4)
            AXM_NAME(tile)(4, vectors, last, p, a, b, c);
        else if (height == 2)
            AXM_NAME(tile)(2, vectors, last, p, a, b, c);
        else
            AXM_NAME(tile)(1, vectors, last, p, a, b, c);
    }
}

AXM_KERNEL void AXM_NAME(gemm)(const axm_product *p) {
    for (int j = 0, width; j < p->n; j += width) {
        width = AXM_NAME(tile_width)(AXM_TILE_VECTORS, p->n - j);
        AXM_WITH_VECTORS(AXM_TILE_VECTORS, width, AXM_NAME(tiles), AXM_NAME(last_of)(width), p, j);
    }
}

/* Even and odd rows have their own sums, so that neither waits for the other. */
AXM_INLINE void AXM_NAME(combine_tile)(int vectors, AXM_MASK last, int count, const double *weights,
                                       const int *rows, const double *table, ptrdiff_t stride,
                                       double *result) {
    AXM_VECTOR sum[2][4];
    AXM_EACH (v, vectors)
        sum[0][v] = sum[1][v] = AXM_NAME(splat)(0);
    ptrdiff_t i = count - 1;
    for (; i > 0; i -= 2)
        AXM_EACH (h, 2)
            AXM_EACH (v, vectors)
                sum[h][v] = AXM_NAME(fma)(
                    AXM_NAME(splat)(weights[i - h]),
                    AXM_NAME(get)(table + rows[i - h] * stride, v, vectors, last), sum[h][v]);
    if (i == 0)
        AXM_EACH (v, vectors)
            sum[0][v] =
                AXM_NAME(fma)(AXM_NAME(splat)(weights[0]),
                              AXM_NAME(get)(table + rows[0] * stride, v, vectors, last), sum[0][v]);
    AXM_EACH (v, vectors)
        AXM_NAME(put)(result, v, vectors, last, sum[0][v] + sum[1][v]);
}

/* From 1 to 4 vectors. This is a function of its own so that it has no loop to set up. */
AXM_KERNEL void AXM_NAME(combine_few)(int count, const double *weights, const int *rows,
                                      const double *table, int stride, int n, double *sum) {
    AXM_WITH_VECTORS(4, n, AXM_NAME(combine_tile), AXM_NAME(last_of)(n), count, weights, rows,
                     table, stride, sum);
}

AXM_KERNEL void AXM_NAME(combine)(int count, const double *weights, const int *rows,
                                  const double *table, int stride, int n, double *sum) {
    for (int j = 0, width; j < n; j += width) {
        width = AXM_NAME(tile_width)(4, n - j);
        AXM_NAME(combine_few)(count, weights, rows, table + j, stride, width, sum + j);
    }
}

/* `height` of the m combinations, which share each row that is read. */
AXM_INLINE void AXM_NAME(mixture_tile)(int height, int vectors, AXM_MASK last, const axm_mixture *x,
                                       int first, int column) {
    const double *weights = x->weights + first, *table = x->table + column;
    double *result = x->sums + axm_at(first, x->width) + column;
    const ptrdiff_t width = x->width;
    AXM_VECTOR sum[6][AXM_TILE_VECTORS], row[AXM_TILE_VECTORS];
    AXM_EACH (i, height)
        AXM_EACH (v, vectors)
            sum[i][v] = AXM_NAME(splat)(0);
    for (int l = 0; l < x->count; l++, weights += x->m) {
        AXM_EACH (v, vectors)
            row[v] = AXM_NAME(get)(table + axm_at(x->rows[l], x->stride), v, vectors, last);
        AXM_EACH (i, height)
            AXM_EACH (v, vectors)
                sum[i][v] = AXM_NAME(fma)(AXM_NAME(splat)(weights[i]), row[v], sum[i][v]);
    }
    AXM_EACH (i, height)
        AXM_EACH (v, vectors)
            AXM_NAME(put)(result + i * width, v, vectors, last, sum[i][v]);
}

AXM_INLINE void AXM_NAME(mixture_tiles)(int vectors, AXM_MASK last, const axm_mixture *x,
                                        int column) {
    int i = x->m == 6 || x->m == 7 ? 6 : 0;
    if (i > 0)
        AXM_NAME(mixture_tile)(6, vectors, last, x, 0, column);
    for (; i + 4 <= x->m; i += 4)
        AXM_NAME(mixture_tile)(4, vectors, last, x, i, column);
    for (; i < x->m; i++)
        AXM_NAME(mixture_tile)(1, vectors, last, x, i, column);
}

AXM_KERNEL void AXM_NAME(combine_many)(const axm_mixture *x) {
    for (int j = 0, width; j < x->width; j += width) {
        width = AXM_NAME(tile_width)(AXM_TILE_VECTORS, x->width - j);
        AXM_WITH_VECTORS(AXM_TILE_VECTORS, width, AXM_NAME(mixture_tiles), AXM_NAME(last_of)(width),
                         x, j);
    }
}

/* The products of four rows of a with `columns` vectors. Past row m - 1 it repeats that row. */
AXM_INLINE void AXM_NAME(dots_tile)(int columns, int m, int n, const double *a, ptrdiff_t stride,
                                    const double *x, double *dots) {
    AXM_VECTOR sum[4][2];
    const double *row[4];
    AXM_EACH (i, 4) {
        row[i] = a + axm_imin(i, m - 1) * stride;
        sum[i][0] = sum[i][1] = AXM_NAME(splat)(0);
    }
    for (int j = 0; j < n; j += AXM_LANES) {
        const AXM_MASK mask = AXM_NAME(first)(axm_imin(n - j, AXM_LANES));
        AXM_EACH (i, 4)
            AXM_EACH (c, columns)
                sum[i][c] = AXM_NAME(fma)(AXM_NAME(load)(row[i] + j, mask),
                                          AXM_NAME(load)(x + c * stride + j, mask), sum[i][c]);
    }
    AXM_EACH (i, 4)
        AXM_EACH (c, columns)
            if (i < m)
                dots[i * columns + c] = AXM_NAME(total)(sum[i][c]);
}

AXM_KERNEL void AXM_NAME(dots)(int m, int n, int columns, const double *a, const double *x,
                               int stride, double *dots) {
    for (int i = 0; i < m; i += 4) {
        const double *rows = a + axm_at(i, stride);
        if (columns == 1)
            AXM_NAME(dots_tile)(1, m - i, n, rows, stride, x, dots + i);
        else
            AXM_NAME(dots_tile)(2, m - i, n, rows, stride, x, dots + axm_at(i, 2));
    }
}

/* Takes the columns in runs whose places are consecutive, a vector at a time. */
AXM_KERNEL void AXM_NAME(subtract_at)(int m, int n, const double *a, const int *rows,
                                      const int *columns, double *c, int c_stride) {
    for (int j = 0, run; j < n; j += run) {
        run = axm_imin(n - j, AXM_LANES);
        while (columns[j + run - 1] - columns[j] >= run)
            run--;
        const AXM_MASK mask = AXM_NAME(first)(run);
        const double *from = a + j;
        double *top = c + columns[j];
        for (int i = 0; i < m; i++) {
            double *to = top + axm_at(rows[i], c_stride);
            const AXM_VECTOR x = AXM_NAME(load)(from + axm_at(i, n), mask);
            AXM_NAME(store)(to, mask, AXM_NAME(load)(to, mask) - x);
        }
    }
}

AXM_KERNEL void AXM_NAME(scale_rows)(int m, int n, const double *factors, int factor_stride,
                                     const double *a, int a_stride, double *c, int c_stride) {
    const AXM_MASK last = AXM_NAME(last_of)(n);
    for (int i = 0; i < m && n > 0; i++) {
        const AXM_VECTOR factor = AXM_NAME(splat)(factors[axm_at(i, factor_stride)]);
        const double *from = a + axm_at(i, a_stride);
        double *to = c + axm_at(i, c_stride);
        for (int left = n; left > AXM_LANES; left -= AXM_LANES, from += AXM_LANES, to += AXM_LANES)
            AXM_NAME(put)(to, 0, 2, last, factor * AXM_NAME(get)(from, 0, 2, last));
        AXM_NAME(store)(to, last, factor * AXM_NAME(load)(from, last));
    }
}

AXM_KERNEL void AXM_NAME(blend_runs)(const axm_blend *b, double *c) {
    const ptrdiff_t stride = b->stride, step = b->factor_stride, m = b->m, terms = b->terms;
    for (int run = 0; run < b->runs; run++) {
        for (int j = b->start[run]; j < b->start[run + 1]; j += AXM_LANES) {
            const AXM_MASK mask = AXM_NAME(first)(axm_imin(b->start[run + 1] - j, AXM_LANES));
            const double *a = b->a + j, *factor = b->factors + run;
            for (ptrdiff_t i = 0; i < m; i++, a += stride, factor += step) {
                AXM_VECTOR sum = AXM_NAME(splat)(*factor) * AXM_NAME(load)(a, mask);
                for (ptrdiff_t k = 1; k < terms; k++)
                    sum = AXM_NAME(fma)(AXM_NAME(splat)(factor[k * m * step]),
                                        AXM_NAME(load)(a + k * m * stride, mask), sum);
                AXM_NAME(store)(c + i * stride + j, mask, sum);
            }
        }
    }
}

AXM_KERNEL void AXM_NAME(scale_and_flush)(int n, double factor, double tiny, double *x) {
    const AXM_VECTOR times = AXM_NAME(splat)(factor), shift = AXM_NAME(splat)(tiny);
    for (; n > AXM_LANES; n -= AXM_LANES, x += AXM_LANES) {
        AXM_VECTOR y;
        memcpy(&y, x, sizeof y);
        y = AXM_NAME(fma)(times, y, shift) - shift;
        memcpy(x, &y, sizeof y);
    }
    if (n > 0) {
        const AXM_MASK last = AXM_NAME(first)(n);
        AXM_NAME(store)(x, last, AXM_NAME(fma)(times, AXM_NAME(load)(x, last), shift) - shift);
    }
}

AXM_KERNEL void AXM_NAME(recur)(int n, int count, const double *steps, const double *factor,
                                const double *a, const double *b, double *values) {
    for (int i = 0; i < n; i += AXM_LANES) {
        const AXM_MASK mask = AXM_NAME(first)(axm_imin(n - i, AXM_LANES));
        const AXM_VECTOR from = AXM_NAME(load)(a + i, mask), to = AXM_NAME(load)(b + i, mask);
        const AXM_VECTOR x = to - from, t = to + from, fall = -t * t;
        AXM_VECTOR before = AXM_NAME(splat)(0), value = AXM_NAME(load)(factor + i, mask) * to;
        const double *step = steps;
        for (int j = 0; j < count; j++, step += 3) {
            const AXM_VECTOR rise =
                AXM_NAME(fma)(AXM_NAME(splat)(step[0]), x, AXM_NAME(splat)(step[1]) * t);
            const AXM_VECTOR next =
                AXM_NAME(fma)(rise, value, AXM_NAME(splat)(step[2]) * fall * before);
            AXM_NAME(store)(values + axm_at(j, n) + i, mask, value);
            before = value;
            value = next;
        }
    }
}

#include "powers.inc"

#include "power_sums.inc"

#undef AXM_ALL
#undef AXM_VECTOR
#undef AXM_MASK
#undef AXM_TILE_VECTORS
#undef AXM_LANES
#undef AXM_TARGET
