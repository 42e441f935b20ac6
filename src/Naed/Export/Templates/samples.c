/* A model of each sample, exported from Naed: dh/dt = beta Xi(h) + B x(t), read out as A outputs + D x + b. C99.
 *
 * @FOOTPRINT@
 *
#if DEVICE
 * It computes in single precision and allocates nothing. The header says how to call it. To try it on a computer:
 *     cc -O2 -DNAED_MAIN this_file.c -lm && naed convert data.csv - | ./a.out
#else
 * As a program it reads CSV on standard input, with a header that names time, the channels and perhaps series:
 *     cc -O2 this_file.c -lm && naed convert data.csv - | ./a.out
 * With NAED_NO_MAIN defined only the core is left, which allocates nothing. For a device, export with --name instead.
#endif
 * The coefficients are in model time, which is the data's time times NAED_TIME_SCALE.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

#if DEVICE
/* @HEADER@ */
#else
/* @samples.h@ */
#endif

/* @portable.c@ */

#if NUMBERS
static inline float naed_sign(float z) { return (float)((z > 0) - (z < 0)); }
static inline float naed_sat(float z) { return z > 1 ? 1 : z < -1 ? -1 : z; }
static inline float naed_root(float z) { return z < 0 ? 0 : sqrtf(z); }

/* The quadratic B-spline with even knots from -1 to 1, which goes on straight beyond them. */
static inline float naed_spline(const NAED_FLASH float *c, int count, float z)
{
    float parts = (float)(count - 2), at = (z + 1) / 2 * parts, inside = at > 0 ? (at < parts ? at : parts) : 0;
    int first = inside < parts ? (int)inside : count - 3;
    float s = inside - (float)first, low = (1 - s) * ((1 - s) / 2 - (at - inside)), high = s * (s / 2 + (at - inside));
    return low * c[first] + (1 - low - high) * c[first + 1] + high * c[first + 2];
}

#endif
/* @MODEL@ */

#if NUMBERS
/* @system.c@ */
#else
/* @fading.c@ */
#endif

#if DEVICE
int naed_push(naed_state *s, float interval, const float *values, float *answer)
{
#else
int naed_push(naed_state *s, double time, const double *values, double *answer)
{
    double interval = time - s->time;
#endif
    real span = s->started ? fmin(interval * NAED_TIME_SCALE, NAED_LONGEST_INTERVAL) : 0;
    real parts = NAED_SUB_STEPS * fmax(1, ceil(span / NAED_MAX_STEP - NAED_STEP_SLACK)), raw[NAED_INPUTS];
    float x[NAED_INPUTS];
    if (!naed_is_finite(interval) || (s->started && !(span > 0)) || !(parts <= NAED_MOST_STEPS))
        return NAED_BAD_INPUT;
    for (int i = 0; i < NAED_INPUTS; i++) {
        if (i >= NAED_CHANNELS)
            raw[i] = s->started ? (raw[i - NAED_CHANNELS] - s->raw[i - NAED_CHANNELS]) / span : 0;
        else
            raw[i] = naed_is_gap(values[i]) ? s->raw[i] : (values[i] - naed_channel_scalings[i][0]) / naed_channel_scalings[i][1];
        real z = (raw[i] - naed_input_scalings[i][0]) / naed_input_scalings[i][1];
        if (!naed_is_finite(z))
            return NAED_BAD_INPUT;
        x[i] = (float)(NAED_ASINH ? naed_arsinh(z) : z);
    }

#if NUMBERS
    if (!naed_remembers(s))
        return NAED_BAD_INPUT;
#endif
    naed_advance(s, x, span, parts);
    memcpy(s->x, x, sizeof x);
    memcpy(s->raw, raw, sizeof raw);
#if !DEVICE
    s->time = time;
#endif
    s->started = 1;
    return naed_read_out(s, answer);
}

#if DEVICE
#ifdef NAED_MAIN
/* @samples-main.c@ */
#endif
#else
#ifndef NAED_NO_MAIN
/* @samples-main.c@ */
#endif
#endif
