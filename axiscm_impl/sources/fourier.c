/* The Fourier transform of real samples. The fast one takes two rings at a time as one complex
 * sequence. With few angles, a product with its matrix is faster still. */
#include "../base/dense.h"
#include "sources.h"

enum { AXM_MOST_TABLED_ANGLES = 32 };

/* Decimation in frequency, in place on z[count][2], count >= 4. The last two passes need no
 * multiplication and are done together. The result stands in bit-reversed order. */
static void axm_fft(const axm_angles *angles, double *z) {
    const int count = angles->count;
    for (int half = count / 2, step = 1; half > 2; half /= 2, step *= 2) {
        for (int j = 0; j < half; j++) {
            const double c = angles->cosine[axm_at(j, step)], s = angles->sine[axm_at(j, step)];
            for (int i = j; i < count; i += 2 * half) {
                double *a = z + axm_at(i, 2), *b = a + axm_at(half, 2);
                const double re = a[0] - b[0], im = a[1] - b[1];
                a[0] += b[0];
                a[1] += b[1];
                b[0] = re * c + im * s;
                b[1] = im * c - re * s;
            }
        }
    }
    for (double *a = z; a < z + axm_at(count, 2); a += 8) {
        const double even[2] = {a[0] + a[4], a[1] + a[5]}, odd[2] = {a[2] + a[6], a[3] + a[7]};
        const double across[2] = {a[0] - a[4], a[1] - a[5]}, turned[2] = {a[3] - a[7], a[6] - a[2]};
        for (int i = 0; i < 2; i++) {
            a[i] = even[i] + odd[i];
            a[2 + i] = even[i] - odd[i];
            a[4 + i] = across[i] + turned[i];
            a[6 + i] = across[i] - turned[i];
        }
    }
}

static inline void axm_put_mode(double *channels, int is_s, double cosine, double sine) {
    channels[0] = is_s ? -sine : cosine;
    channels[1] = is_s ? cosine : sine;
}

static void axm_two_spectra(const axm_angles *angles, int is_s, double *a, double *b,
                            double *work) {
    const int count = angles->count;
    const double scale = AXM_SQRT_PI / count;
    for (int j = 0; j < count; j++) {
        work[axm_at(j, 2)] = a[j];
        work[2 * j + 1] = b[j];
    }
    axm_fft(angles, work);
    a[0] = work[0] * AXM_SQRT_2PI / count;
    b[0] = work[1] * AXM_SQRT_2PI / count;
    for (int k = 1; 2 * k < count; k++) {
        const double *up = work + axm_at(angles->reversed[k], 2);
        const double *down = work + axm_at(angles->reversed[count - k], 2);
        axm_put_mode(a + axm_first_channel(k), is_s, scale * (up[0] + down[0]),
                     scale * (down[1] - up[1]));
        axm_put_mode(b + axm_first_channel(k), is_s, scale * (up[1] + down[1]),
                     scale * (up[0] - down[0]));
    }
    a[count - 1] = scale * work[2];
    b[count - 1] = scale * work[3];
}

/* Row j of a table is the spectrum of a 1 at angle j. */
static axiscm_status axm_tabulate_transform(axiscm_arena *arena, axm_angles *angles) {
    const int count = angles->count;
    double work[2 * AXM_MOST_TABLED_ANGLES], *row = AXM_SCRATCH(arena, double, 2 * count * count);
    if (!row)
        return AXISCM_NO_MEMORY;
    angles->tables = row;
    for (int j = 0; j < 2 * count; j += 2, row += axm_at(2, count)) {
        row[j % count] = row[count + j % count + 1] = 1;
        axm_two_spectra(angles, j >= count, row, row + count, work);
    }
    return AXISCM_OK;
}

axiscm_status axm_angles_make(axiscm_arena *arena, int count, axm_angles *angles) {
    AXM_ASSERT(count >= AXM_FEWEST_ANGLES && (count & (count - 1)) == 0);
    angles->count = count;
    angles->cosine = AXM_SCRATCH_RAW(arena, double, count);
    angles->sine = AXM_SCRATCH_RAW(arena, double, count);
    angles->reversed = AXM_SCRATCH(arena, int, count);
    if (!angles->cosine || !angles->sine || !angles->reversed)
        return AXISCM_NO_MEMORY;
    for (int j = 0; j < count; j++) {
        angles->cosine[j] = cos(2 * AXM_PI * j / count);
        angles->sine[j] = sin(2 * AXM_PI * j / count);
        angles->reversed[j] = angles->reversed[j / 2] / 2 + j % 2 * (count / 2);
    }
    angles->tables = NULL;
    return count <= AXM_MOST_TABLED_ANGLES ? axm_tabulate_transform(arena, angles) : AXISCM_OK;
}

/* Each ring's first sample is kept out of the product, so that a constant has no other mode. */
void axm_find_spectra(const axm_angles *angles, int is_s, int rings, double *samples,
                      double *work) {
    const int count = angles->count;
    if (!angles->tables) {
        for (int ring = 0; ring < rings; ring += 2, samples += axm_at(2, count))
            axm_two_spectra(angles, is_s, samples, samples + count, work);
        return;
    }
    for (int first = 0; first < rings * count; first += count) {
        work[first] = samples[first];
        for (int j = 1; j < count; j++)
            work[first + j] = samples[first + j] - samples[first];
    }
    axm_gemm(AXM_SET, rings, count, count - 1, axm_rows_of(work + 1, count),
             angles->tables + axm_at(is_s * count + 1, count), count, samples, count);
    for (int first = 0; first < rings * count; first += count)
        samples[first] += AXM_SQRT_2PI * work[first];
}
