/* A model exported from Naed: dh/dt = beta Xi(h) + B x(t), with h(0) = 0. C99.
 *
 * @FOOTPRINT@
 *
#if DEVICE
 * It computes in single precision and allocates nothing. The header says how to call it. To try it on a computer:
 *     cc -O2 -DNAED_MAIN this_file.c -lm && naed convert data.csv - | ./a.out
#else
 * As a program it reads long CSV (series, label, time, then the channels) on standard input:
 *     cc -O2 this_file.c -lm && naed convert data.ts - | ./a.out
 * With NAED_NO_MAIN defined only the core is left, which allocates nothing. For a device, export with --name instead.
#endif
 * The coefficients are in model time, which is the data's time times NAED_TIME_SCALE.
 */
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if DEVICE
/* @HEADER@ */
#else
/* @model.h@ */
#endif

/* @portable.c@ */

/* @MODEL@ */

#define NAED_VARYING (NAED_CHANNELS * (NAED_DERIVATIVES + 1))

/* Kahan's sum. Without volatile, a compiler that may regroup sums would find the excess to be 0. */
static void naed_add(naed_sum *sum, real term)
{
    volatile real wanted = term - sum->excess, total = sum->value + wanted, added = total - sum->value;
    sum->excess = added - wanted;
    sum->value = total;
}

#if BLOCKS
/* @blocks.c@ */

#endif
#if WIDE
/* @wide.c@ */

#endif
static void naed_scale(const real *raw, float *x)
{
    for (int i = 0; i < NAED_INPUTS; i++) {
        real z = (raw[i] - naed_input_scalings[i][0]) / naed_input_scalings[i][1];
        x[i] = (float)(NAED_ASINH ? naed_arsinh(z) : z);
    }
}

/* Crosses one sample interval, over which the inputs are linear. */
static int naed_advance(naed_state *s, real span, const real *from, const real *to)
{
    real parts = NAED_SUB_STEPS * fmax(1, ceil(span / NAED_MAX_STEP - NAED_STEP_SLACK));
    float x[NAED_INPUTS];
    if (!(parts <= NAED_MOST_STEPS))
        return NAED_BAD_INPUT;
    if (s->samples == 1)
        memset(s, 0, offsetof(naed_state, raw));
    if (s->samples < 2)
        naed_scale(from, s->x);
    naed_scale(to, x);
#if BLOCKS
    naed_advance_blocks(s, span, (long)parts, s->x, x);
#endif
#if WIDE
    naed_advance_wide(&s->wide, span, (long)parts, s->x, x);
#endif
    memcpy(s->x, x, sizeof x);
    return 0;
}

void naed_start(naed_state *s)
{
    memset(s, 0, sizeof *s);
    for (int c = 0; c < NAED_CHANNELS; c++)
        s->centre[c] = naed_channel_scalings[c][0];
    s->amplitude = 1;
}

static int naed_take(naed_state *s, real interval, const real *values)
{
    real raw[NAED_INPUTS], before[NAED_INPUTS], span = fmin(interval * NAED_TIME_SCALE, NAED_LONGEST_INTERVAL);
    if (s->samples > 0 && !(naed_is_finite(interval) && span > 0))
        return NAED_BAD_INPUT;
    memcpy(raw, s->raw, sizeof raw);
    memcpy(before, s->raw, sizeof before);
    for (int c = 0; c < NAED_CHANNELS; c++) {
        if (!naed_is_finite(values[c]))
            return NAED_BAD_INPUT;
        raw[c] = (values[c] - s->centre[c]) / naed_channel_scalings[c][1] / s->amplitude;
    }
    /* Derivatives are backward differences, and the first sample takes those of the second. */
    for (int i = NAED_CHANNELS; i < NAED_VARYING && s->samples > 0; i++) {
        raw[i] = (raw[i - NAED_CHANNELS] - before[i - NAED_CHANNELS]) / span;
        if (s->samples == 1)
            before[i] = raw[i];
    }
    /* A lone sample is held for one usual interval, and the second begins again. */
    if (naed_advance(s, s->samples > 0 ? span : NAED_STEP, s->samples > 0 ? before : raw, raw) != 0)
        return NAED_BAD_INPUT;
    memcpy(s->raw, raw, sizeof raw);
    s->samples += s->samples < 2;
    return 0;
}

#if !DEVICE
int naed_push(naed_state *s, double time, const double *values)
{
    if (!naed_is_finite(time) || naed_take(s, time - s->time, values) != 0)
        return NAED_BAD_INPUT;
    s->time = time;
    return 0;
}

#else
#if !PER_SERIES
int naed_push(naed_state *s, float interval, const float *values)
{
    return naed_take(s, interval, values);
}

#endif
#endif
#if !NUMBERS
/* @softmax.c@ */

#endif
int naed_predict(const naed_state *s, real *answer)
{
    int best = 0;
    if (s->samples == 0)
        return NAED_BAD_INPUT;
    for (int k = 0; k < NAED_CLASSES; k++)
        answer[k] = naed_bias[k];
#if WIDE
    naed_add_wide_scores(&s->wide, answer);
#endif
    for (int k = 0; k < NAED_CLASSES; k++) {
#if BLOCKS
        answer[k] += naed_block_score(s, k);
#endif
        if (!naed_is_finite(answer[k]) || best < 0)
            best = NAED_BLEW_UP;
        else if (answer[k] > answer[best])
            best = k;
    }
#if NUMBERS
    answer[0] = best < 0 ? NAN : naed_output_scalings[0][0] + naed_output_scalings[0][1] * answer[0];
#else
    naed_softmax(answer, best);
#endif
    return best;
}

static real naed_interval_before(const real *clock, long t)
{
#if DEVICE
    return clock ? clock[t] : NAED_INTERVAL;
#else
    return t > 0 ? clock[t] - clock[t - 1] : 0;
#endif
}

/* Inner gaps of one channel are interpolated, and outer ones hold the nearest value. */
static void naed_fill(const real *clock, real *values, long length, real when_empty)
{
    long last = -1;
    for (long t = 0; t <= length; t++) {
        if (t < length && naed_is_gap(values[t * NAED_CHANNELS]))
            continue;
        real from = last >= 0 ? values[last * NAED_CHANNELS] : t < length ? values[t * NAED_CHANNELS] : when_empty;
        real whole = 0, passed = 0;
        for (long gap = last + 1; last >= 0 && t < length && gap <= t; gap++)
            whole += naed_interval_before(clock, gap);
        for (long gap = last + 1; gap < t; gap++) {
            passed += naed_interval_before(clock, gap);
            values[gap * NAED_CHANNELS] = whole > 0 ? from + passed / whole * (values[t * NAED_CHANNELS] - from) : from;
        }
        last = t;
    }
}

#if PER_SERIES
/* The series' own means and amplitude, which are taken from it and become constant inputs. */
static void naed_measure(naed_state *s, const real *values, long length)
{
    naed_sum squares = {0, 0};
    for (int c = 0; c < NAED_CHANNELS; c++) {
        naed_sum sum = {0, 0};
        for (long t = 0; t < length; t++)
            naed_add(&sum, values[t * NAED_CHANNELS + c] - values[c]);
        s->centre[c] = values[c] + sum.value / (real)length;
        for (long t = 0; t < length; t++) {
            real z = (values[t * NAED_CHANNELS + c] - s->centre[c]) / naed_channel_scalings[c][1];
            naed_add(&squares, z * z);
        }
        s->raw[NAED_VARYING + c] = (s->centre[c] - naed_channel_scalings[c][0]) / naed_channel_scalings[c][1];
    }
    s->amplitude = fmax(sqrt(squares.value / (real)length / NAED_CHANNELS), NAED_AMPLITUDE_FLOOR);
    s->raw[NAED_INPUTS - 1] = log(s->amplitude);
}

#endif
int naed_classify(const real *clock, real *values, long length, real *answer)
{
    naed_state s;
    long known = length * NAED_CHANNELS;
    while (known > 0 && naed_is_gap(values[known - 1]))
        known--;
    length = (known + NAED_CHANNELS - 1) / NAED_CHANNELS;
    if (length < 1 || !naed_is_finite(clock ? clock[0] : 0))
        return NAED_BAD_INPUT;
    naed_start(&s);
    for (int c = 0; c < NAED_CHANNELS; c++)
        naed_fill(clock, values + c, length, naed_channel_scalings[c][0]);
#if PER_SERIES
    naed_measure(&s, values, length);
#endif
    for (long t = 0; t < length; t++)
        if (naed_take(&s, naed_interval_before(clock, t), values + t * NAED_CHANNELS) != 0)
            return NAED_BAD_INPUT;
    return naed_predict(&s, answer);
}
#if WINDOWS

/* @window.c@ */
#endif

#if DEVICE
#ifdef NAED_MAIN
/* @series-main.c@ */
#endif
#else
#ifndef NAED_NO_MAIN
/* @series-main.c@ */
#endif
#endif
