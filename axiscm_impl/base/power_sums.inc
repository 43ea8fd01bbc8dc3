/* axm_sum_powers, one point in each lane. Included by kernels.inc. */

/* z = a b, of complex numbers. z may be either. */
AXM_INLINE void AXM_NAME(multiply)(const AXM_VECTOR a[2], const AXM_VECTOR b[2], AXM_VECTOR z[2]) {
    const AXM_VECTOR re = AXM_NAME(fma)(a[0], b[0], -a[1] * b[1]);
    z[1] = AXM_NAME(fma)(a[0], b[1], a[1] * b[0]);
    z[0] = re;
}

AXM_INLINE void AXM_NAME(multiply_by)(const double a[2], const AXM_VECTOR b[2], AXM_VECTOR z[2]) {
    const AXM_VECTOR factor[2] = {AXM_ALL(a[0]), AXM_ALL(a[1])};
    AXM_NAME(multiply)(factor, b, z);
}

/* Adds term j, whose value is w, to the three sums. turn is exp(i theta). */
AXM_INLINE void AXM_NAME(add_term)(const axm_power_sum *sum, int j, const AXM_VECTOR w[2],
                                   const AXM_VECTOR turn[2], AXM_VECTOR sums[3][2]) {
    const double *a = sum->series + axm_at(j, sum->term_stride);
    AXM_VECTOR value = AXM_ALL(a[0] * sqrt(0.5)), slope = AXM_ALL(0);
    AXM_VECTOR phase[2] = {turn[0], turn[1]};
    for (int k = 1; k < sum->modes; k++, a += 6) {
        value =
            AXM_NAME(fma)(AXM_ALL(a[3]), phase[0], AXM_NAME(fma)(AXM_ALL(a[6]), phase[1], value));
        slope = AXM_NAME(fma)(AXM_ALL(k * a[6]), phase[0],
                              AXM_NAME(fma)(AXM_ALL(-k * a[3]), phase[1], slope));
        AXM_NAME(multiply)(phase, turn, phase);
    }
    const AXM_VECTOR share = AXM_ALL(1 / sum->exponents[j]);
    const AXM_VECTOR factors[3] = {value, share * value, share * slope};
    AXM_EACH (i, 3)
        AXM_EACH (part, 2)
            sums[i][part] = AXM_NAME(fma)(factors[i], w[part], sums[i][part]);
}

AXM_INLINE void AXM_NAME(log_term)(const axm_power_sum *sum, const AXM_VECTOR zeta[2],
                                   AXM_VECTOR square, AXM_VECTOR argument, AXM_VECTOR w[2]) {
    const AXM_VECTOR logarithm[2] = {
        AXM_NAME(fma)(AXM_ALL(0.5), AXM_NAME(log)(square), AXM_ALL(sum->shift[0])),
        argument + AXM_ALL(sum->shift[1])};
    AXM_VECTOR linear[2] = {zeta[0], -zeta[1]};
    AXM_NAME(multiply)(zeta, logarithm, w);
    AXM_NAME(multiply_by)(sum->kappa, w, w);
    AXM_NAME(multiply_by)(sum->gamma, linear, linear);
    w[0] += linear[0];
    w[1] += linear[1];
}

AXM_INLINE void AXM_NAME(add_terms)(const axm_power_sum *sum, const AXM_VECTOR zeta[2],
                                    const AXM_VECTOR turn[2], AXM_VECTOR sums[3][2]) {
    const double alpha = sum->exponents[0];
    const AXM_VECTOR square = zeta[0] * zeta[0] + zeta[1] * zeta[1] + AXM_ALL(DBL_MIN);
    AXM_VECTOR w[2] = {zeta[0], zeta[1]}, step[2], term[2];
    AXM_NAME(multiply_by)(sum->to_branch, zeta, step);
    const AXM_VECTOR argument = AXM_ALL(sum->branch) + AXM_NAME(argument)(step[0], step[1]);
    if (sum->logarithm != 0)
        AXM_NAME(polar)(alpha - 1, square, argument, w);
    AXM_NAME(multiply_by)(sum->to_frame, zeta, step);
    AXM_NAME(multiply)(w, step, step);
    AXM_NAME(multiply_by)(sum->factor, w, w);
    for (int j = 0, multiple = 1; j < sum->count; j++) {
        for (; (multiple + 0.5) * alpha < sum->exponents[j]; multiple++)
            AXM_NAME(multiply)(w, step, w);
        term[0] = w[0];
        term[1] = w[1];
        if (j == sum->logarithm)
            AXM_NAME(log_term)(sum, zeta, square, argument, term);
        AXM_NAME(add_term)(sum, j, term, turn, sums);
    }
}

AXM_KERNEL void AXM_NAME(sum_powers)(const axm_power_sum *sum, int n, const double *points,
                                     double *results) {
    for (int i = 0; i < n; i += AXM_LANES) {
        const AXM_MASK mask = AXM_NAME(first)(axm_imin(n - i, AXM_LANES));
        AXM_VECTOR given[2][2], sums[3][2];
        AXM_EACH (row, 4)
            given[row / 2][row % 2] = AXM_NAME(load)(points + axm_at(row, n) + i, mask);
        AXM_EACH (row, 6)
            sums[row / 2][row % 2] = AXM_ALL(0);
        AXM_NAME(add_terms)(sum, given[0], given[1], sums);
        AXM_NAME(multiply)(given[0], sums[1], sums[1]);
        AXM_NAME(multiply)(given[0], sums[2], sums[2]);
        AXM_EACH (row, 5)
            AXM_NAME(store)(results + axm_at(row, n) + i, mask, sums[row / 2][row % 2]);
    }
}
