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
#include <string.h>

#if DEVICE
/* @HEADER@ */
#else
/* @samples.h@ */
#endif

static inline float naed_softsign(float z) { return z / (1 + fabsf(z)); }

/* @MODEL@ */

/* @field.c@ */

/* B times the inputs, a share of the way from x0 to x1 */
static void naed_drive(int g, const float *x0, const float *x1, float share, float *u)
{
    for (int i = 0; i < NAED_STATES; i++) {
        u[i] = 0;
        for (int c = 0; c < NAED_INPUTS; c++)
            u[i] += naed_forcing[g][i][c] * (x0[c] + share * (x1[c] - x0[c]));
    }
}

/* tau dq/dt = term - q; with dt = 0, q = term. */
static void naed_fade(float *y, float dt)
{
    float values[NAED_AVERAGES + 1] = {0}, *q = y + NAED_STATES;
    naed_averaged(y, values);
    for (int f = 0; f < NAED_FADES; f++)
        for (int j = 0; j < NAED_AVERAGES; j++, q++)
            *q += (dt > 0 ? dt / (naed_fades[f] + dt) : 1) * (values[j] - *q);
}

/* One RK4 step of one block, over the part of an interval that starts at this share of it. */
static void naed_step(int g, float *y, float dt, const float *x0, const float *x1, float from, float length)
{
    float u[3][NAED_STATES], k[4][NAED_STATES];
    for (int node = 0; node < 3; node++)
        naed_drive(g, x0, x1, from + length * (float)node / 2, u[node]);
    naed_field(g, y, 0, y, u[0], k[0]);
    naed_field(g, y, dt / 2, k[0], u[1], k[1]);
    naed_field(g, y, dt / 2, k[1], u[1], k[2]);
    naed_field(g, y, dt, k[2], u[2], k[3]);
    for (int i = 0; i < NAED_STATES; i++)
        y[i] += dt / 6 * (k[0][i] + 2 * (k[1][i] + k[2][i]) + k[3][i]);
    naed_fade(y, dt);
}

#if !NUMBERS
/* A linear block starts where these inputs would leave it in the end. */
static void naed_settle(int g, float *y, const float *x)
{
    const float(*m)[NAED_TERMS] = naed_beta[g];
    float u[2], determinant = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    naed_drive(g, x, x, 0, u);
    y[0] = (m[0][1] * (u[1] + m[1][2]) - m[1][1] * (u[0] + m[0][2])) / determinant;
    y[1] = (m[1][0] * (u[0] + m[0][2]) - m[0][0] * (u[1] + m[1][2])) / determinant;
    naed_fade(y, 0);
}

/* @softmax.c@ */

#endif
static int naed_read_out(const naed_state *s, real *answer)
{
    int best = 0;
    for (int k = 0; k < NAED_CLASSES; k++) {
        float score = naed_bias[k];
        for (int c = 0; c < NAED_INPUTS; c++)
            score += naed_direct[k][c] * s->x[c];
        for (int g = 0; g < NAED_BLOCKS; g++)
            for (int j = 0; j < NAED_OUTPUTS; j++)
                score += naed_readout[g][k][j] * s->y[g][j];
#if NUMBERS
        answer[k] = naed_output_scalings[k][0] + naed_output_scalings[k][1] * score;
        best = isfinite(score) ? best : NAED_BLEW_UP;
#else
        answer[k] = score;
        best = !isfinite(score) || best < 0 ? NAED_BLEW_UP : answer[k] > answer[best] ? k : best;
#endif
    }
#if !NUMBERS
    naed_softmax(answer, best);
#endif
    return best;
}

void naed_start(naed_state *s)
{
    memset(s, 0, sizeof *s);
    memcpy(s->y[0], naed_rest, sizeof naed_rest);
}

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
    if (!isfinite(interval) || (s->started && !(span > 0)) || !(parts <= NAED_MOST_STEPS))
        return NAED_BAD_INPUT;
    for (int i = 0; i < NAED_INPUTS; i++) {
        if (i >= NAED_CHANNELS)
            raw[i] = s->started ? (raw[i - NAED_CHANNELS] - s->raw[i - NAED_CHANNELS]) / span : 0;
        else
            raw[i] = isnan(values[i]) ? s->raw[i] : (values[i] - naed_channel_scalings[i][0]) / naed_channel_scalings[i][1];
        real z = (raw[i] - naed_input_scalings[i][0]) / naed_input_scalings[i][1];
        if (!isfinite(z))
            return NAED_BAD_INPUT;
        x[i] = (float)(NAED_ASINH ? asinh(z) : z);
    }

    for (int g = 0; g < NAED_BLOCKS; g++) {
#if !NUMBERS
        if (!s->started)
            naed_settle(g, s->y[g], x);
#endif
        for (long part = 0; s->started && part < (long)parts; part++)
            naed_step(g, s->y[g], (float)(span / parts), s->x, x, (float)part / (float)parts, 1 / (float)parts);
    }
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
