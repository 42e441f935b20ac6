/* A detector of anomalies, exported from Naed. C99.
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
 * Block b holds a channel's last 8 << b samples. A probe reads a distance from stored states or the error of a fit, and its
 * indicators are fading averages of that.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

#if DEVICE
/* @HEADER@ */
#else
/* @detector.h@ */
#endif

/* @portable.c@ */

enum { NAED_WAVE, NAED_SHAPE, NAED_LEVEL, NAED_INNOVATION, NAED_RELATION, NAED_REPEATS };

typedef struct {
    int measure, channel, block, stride, indicators, codes, partner_count, partners[3];
    float floor;
    const NAED_FLASH float *numbers; /* codes of 7, or weights */
} naed_probe;

/* @MODEL@ */

/* @dot.c@ */

/* A gap is crossed along a straight line. After an unusually long one, a block starts again and waits until it is full. */
static void naed_take(naed_channel *own, int c, real span, real raw)
{
    own->elapsed += span;
    if (!(own->fresh = !naed_is_gap(raw)))
        return;
    real z = (raw - naed_channels[c].centre) / naed_channels[c].scale, late = own->elapsed / naed_channels[c].interval - (real)0.49;
    long missing = own->started && late < 1000000 ? (long)late : 1000000;
    float x = z > NAED_LIMIT ? NAED_LIMIT : z < -NAED_LIMIT ? -NAED_LIMIT : (float)z, change = (x - own->value) / (float)(missing + 1);
    for (int b = 0; b < NAED_BLOCKS; b++) {
        float *h = own->h[b], last[8];
        if (missing > naed_channels[c].bridged && missing >= 1L << b) {
            memset(h, 0, sizeof last);
            h[0] = x, own->waits[b] = 8L << b;
            continue;
        }
        for (long left = missing; left >= 0; left--) {
            float from = x - (float)(left + 1) * change, to = x - (float)left * change;
            memcpy(last, h, sizeof last);
            if (b == 0)
                memcpy(own->before, h, sizeof last), own->before[0] -= from;
            for (int i = 0; i < 8; i++)
                h[i] = naed_steps[b][i][8] * from + naed_steps[b][i][9] * to + NAED_TRICKLE + NAED_DOT(naed_steps[b][i], last);
            own->waits[b] -= own->waits[b] > 0;
        }
    }
    own->repeats = own->started && raw == own->raw ? own->repeats + (own->repeats < 1000000) : 0;
    own->elapsed = 0, own->raw = raw, own->value = x, own->change = change, own->count++, own->started = 1;
}

static int naed_is_full(const naed_state *s, int c, int block)
{
    const naed_channel *own = &s->channels[c];
    return own->started && !own->waits[block] && own->elapsed < ((real)naed_channels[c].bridged + (real)1.49) * naed_channels[c].interval;
}

static float naed_read(const naed_state *s, const NAED_FLASH naed_probe *p)
{
    const naed_channel *own = &s->channels[p->channel];
    const float *h = own->h[p->block];
    const NAED_FLASH float *w = p->numbers;
    if (p->measure == NAED_REPEATS)
        return logf(1 + (float)own->repeats);
    if (p->measure == NAED_INNOVATION)
        return fabsf(own->change - NAED_DOT(w, own->before));
    if (p->measure == NAED_RELATION) {
        float error = own->value - *w++;
        for (int j = 0; j < p->partner_count; j++, w += 18) {
            const naed_channel *other = &s->channels[p->partners[j]];
            error -= (w[0] + w[1] * other->value) * other->value + NAED_DOT(w + 2, other->h[1]) + NAED_DOT(w + 10, other->h[p->block]);
        }
        return fabsf(error);
    }

    float view[8] = {0}, least = 1e38f;
    if (p->measure == NAED_LEVEL)
        view[1] = h[0];
    else
        memcpy(view + 1, h + 1, 7 * sizeof *h);
    float size = p->measure == NAED_SHAPE ? sqrtf(NAED_DOT(view, view)) + p->floor : 1;
    for (int i = 1; i < 8; i++)
        view[i] /= size;
    for (int k = 0; k < p->codes; k++) {
        float square = 0;
        for (int i = 1; i < 8; i++, w++)
            square += (*w - view[i]) * (*w - view[i]);
        least = square < least ? square : least;
    }
    return sqrtf(least);
}

static void naed_advance(naed_state *s, const NAED_FLASH naed_probe *p, int first)
{
    const naed_channel *own = &s->channels[p->channel];
    int full = naed_is_full(s, p->channel, p->measure <= NAED_LEVEL ? p->block : 0), due = own->fresh && own->count % (unsigned)p->stride == 0;
    for (int j = 0; j < p->partner_count; j++) {
        int c = p->partners[j];
        full = full && naed_is_full(s, c, 1) && naed_is_full(s, c, p->block);
        due = due && s->channels[c].elapsed < (real)0.74 * naed_channels[c].interval;
    }
    if (full && !due)
        return;
    float reading = full ? naed_read(s, p) + NAED_TRICKLE : 0;
    for (int i = first; i < first + p->indicators; i++) {
        s->averages[i] = full ? s->averages[i] + naed_indicators[i].gain * (reading - s->averages[i]) : 0;
        float excess = (s->averages[i] - naed_indicators[i].median) / naed_indicators[i].spread - naed_indicators[i].onset;
        s->strengths[i] = full && excess > 0 ? naed_indicators[i].weight * NAED_KNEE * logf(1 + excess / NAED_KNEE) : 0;
    }
}

void naed_start(naed_state *s)
{
    memset(s, 0, sizeof *s);
}

#if DEVICE
int naed_push(naed_state *s, float interval, const float *values, float *score)
{
#else
int naed_push(naed_state *s, double time, const double *values, double *score)
{
    double interval = time - s->time;
#endif
    const NAED_FLASH naed_probe *p = naed_probes, *end = p + sizeof naed_probes / sizeof *p;
    float total = 0, most = 0;
    if (!naed_is_finite(interval) || (s->started && !(interval > 0)))
        return NAED_BAD_INPUT;
    for (int c = 0; c < NAED_CHANNELS; c++)
        if (!naed_is_finite(values[c]) && !naed_is_gap(values[c]))
            return NAED_BAD_INPUT;
    for (int c = 0; c < NAED_CHANNELS; c++)
        naed_take(&s->channels[c], c, s->started ? interval : 0, values[c]);
    for (int c = 0, i = 0; c < NAED_CHANNELS; c++) {
        float squares = 0, pool = 0;
        for (; p < end && p->channel == c; p++) {
            naed_advance(s, p, i);
            for (int last = i + p->indicators; i < last; i++)
                if (naed_indicators[i].pooled)
                    pool += s->strengths[i];
                else
                    squares += s->strengths[i] * s->strengths[i];
        }
        total += squares += pool * pool;
        if (squares > most)
            most = squares, s->strongest = c;
    }
#if !DEVICE
    s->time = time;
#endif
    s->started = 1;
    *score = sqrtf(total);
    return *score > NAED_THRESHOLD;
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
