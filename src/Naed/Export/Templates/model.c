/* A model exported from Naed: dh/dt = beta Xi(h) + B x(t), with h(0) = 0. C99.
 *
 * As a program it reads long CSV (series, label, time, then the channels) on standard input:
 *     cc -O2 this_file.c -lm && naed convert data.ts - | ./a.out
 *
 * With NAED_NO_MAIN defined, only the core is left, which needs <math.h> and <string.h> and allocates nothing:
 *     naed_classify                           a whole series, which may have gaps
 *     naed_start, naed_push, naed_predict     one sample at a time, without gaps; only if NAED_PER_SERIES is 0
 *
 * If NAED_NUMBERS is 1, the one "probability" is the predicted number.
 * The coefficients are in model time, which is the data's time times NAED_TIME_SCALE.
 */
#include <math.h>
#include <string.h>

static inline float softsign(float z) { return z / (1 + fabsf(z)); }

/* @MODEL@ */

#define NAED_VARYING (NAED_CHANNELS * (NAED_DERIVATIVES + 1))
#define NAED_BLEW_UP (-1)
#define NAED_BAD_INPUT (-2)

typedef struct {
#if NAED_BLOCKS
    float y[NAED_BLOCKS][NAED_STATES + NAED_AVERAGES]; /* h, then the integrals of the averaged terms */
#endif
#if NAED_WIDE_BLOCKS
    float wide[NAED_WIDE_BLOCKS][NAED_WIDE_STATES + 2]; /* h, then u at the last point and at this one */
    double ramp_sums[NAED_RAMPS];
    double ahead;                                       /* from the last sample to the next point of the grid, in its steps */
    long long points;
#endif
    double raw[NAED_INPUTS];                           /* the last sample's inputs, before their own scaling */
    double level[NAED_CHANNELS], amplitude;
    double time, duration;
    int samples; /* counts up to 2 */
} naed_state;

static void scale_inputs(const double *raw, float *x)
{
    for (int i = 0; i < NAED_INPUTS; i++) {
        double z = (raw[i] - input_scalings[i][0]) / input_scalings[i][1];
        x[i] = (float)(NAED_ASINH ? asinh(z) : z);
    }
}

#if NAED_BLOCKS
/* @field.c@ */

static void integrate(float *y, float weight, const float *h)
{
    float values[NAED_AVERAGES + 1] = {0};
    averaged(h, values);
    for (int j = 0; j < NAED_AVERAGES; j++)
        y[NAED_STATES + j] += weight * values[j];
}

/* One RK4 step of one block, and Simpson's rule with a Hermite midpoint. u is B x at the start, the middle and the end. */
static void step(int g, float *y, float dt, float u[3][NAED_STATES])
{
    float k[5][NAED_STATES], end[NAED_STATES], middle[NAED_STATES];
    field(g, y, 0, y, u[0], k[0]);
    field(g, y, dt / 2, k[0], u[1], k[1]);
    field(g, y, dt / 2, k[1], u[1], k[2]);
    field(g, y, dt, k[2], u[2], k[3]);
    for (int i = 0; i < NAED_STATES; i++)
        end[i] = y[i] + dt / 6 * (k[0][i] + 2 * (k[1][i] + k[2][i]) + k[3][i]);
    if (NAED_AVERAGES > 0) {
        field(g, end, 0, end, u[2], k[4]);
        for (int i = 0; i < NAED_STATES; i++)
            middle[i] = (y[i] + end[i]) / 2 + dt / 8 * (k[0][i] - k[4][i]);
        integrate(y, dt / 6, y);
        integrate(y, 4 * dt / 6, middle);
        integrate(y, dt / 6, end);
    }
    memcpy(y, end, sizeof end);
}

static void advance_blocks(naed_state *s, double span, double parts, const float *x0, const float *x1)
{
    for (int g = 0; g < NAED_BLOCKS; g++) {
        float u0[NAED_STATES] = {0}, u1[NAED_STATES] = {0}, u[3][NAED_STATES];
        for (int i = 0; i < NAED_STATES; i++)
            for (int c = 0; c < NAED_INPUTS; c++) {
                u0[i] += forcing[g][i][c] * x0[c];
                u1[i] += forcing[g][i][c] * x1[c];
            }
        for (long part = 0; part < (long)parts; part++) {
            for (int node = 0; node < 3; node++)
                for (int i = 0; i < NAED_STATES; i++)
                    u[node][i] = u0[i] + ((float)part + 0.5f * (float)node) / (float)parts * (u1[i] - u0[i]);
            step(g, s->y[g], (float)(span / parts), u);
        }
    }
}
#endif

#if NAED_WIDE_BLOCKS
/* One point of the even grid: an exact step, h = Advance h + Before u(last) + After u(now), and at each stride the ramps. */
static void take_point(naed_state *s, const float *x)
{
    for (int g = 0, p = 0, f = 0; g < NAED_WIDE_BLOCKS; g++) {
        float *y = s->wide[g], h[NAED_WIDE_STATES] = {0}, u = 0;
        int is_read = s->points % wide[g].stride == 0;
        for (int c = 0; c < NAED_INPUTS; c++)
            u += wide[g].mix[c] * x[c];
        y[NAED_WIDE_STATES + 1] = u;
        for (int i = 0; i < NAED_WIDE_STATES && s->points > 0; i++)
            for (int j = 0; j < NAED_WIDE_STATES + 2; j++)
                h[i] += wide[g].step[i][j] * y[j];
        memcpy(y, h, sizeof h);
        y[NAED_WIDE_STATES] = u;
        for (int end = p + wide[g].projections; p < end; f += projections[p++].ramps) {
            float z = 0;
            for (int i = 0; i < NAED_WIDE_STATES && is_read; i++)
                z += projections[p].c[i] * h[i];
            for (int r = f; r < f + projections[p].ramps && is_read; r++)
                s->ramp_sums[r] += z - ramps[r].level > 1 ? 1 : z - ramps[r].level < -1 ? -1 : z - ramps[r].level;
        }
    }
    s->points++;
}

static void advance_wide(naed_state *s, double span, double parts, const float *x0, const float *x1)
{
    double length = span / parts / NAED_GRID_STEP;
    for (long part = 0; part < (long)parts; part++, s->ahead -= length)
        for (; s->ahead <= length + NAED_GRID_SNAP; s->ahead += 1) {
            float x[NAED_INPUTS];
            if (s->points > 0 && s->ahead > length - NAED_GRID_SNAP)
                s->ahead = length;
            for (int c = 0; c < NAED_INPUTS; c++)
                x[c] = x0[c] + (float)(((double)part + s->ahead / length) / parts) * (x1[c] - x0[c]);
            take_point(s, x);
        }
}

static double wide_score(const naed_state *s, int k)
{
    double score = 0;
    for (int g = 0, p = 0, f = 0; g < NAED_WIDE_BLOCKS; g++) {
        double reads = (double)((s->points + wide[g].stride - 1) / wide[g].stride);
        for (int end = p + wide[g].projections; p < end; p++)
            for (int r = 0; r < projections[p].ramps; r++, f++)
                score += ramps[f].weights[k] * s->ramp_sums[f] / reads;
    }
    return score;
}
#endif

/* Crosses one sample interval, over which the inputs are linear. */
static int advance(naed_state *s, double span, const double *from, const double *to)
{
    double parts = NAED_SUB_STEPS * fmax(1, ceil(span / NAED_MAX_STEP - NAED_STEP_SLACK));
    float x0[NAED_INPUTS], x1[NAED_INPUTS];
    if (!(parts <= NAED_MOST_STEPS))
        return NAED_BAD_INPUT;
    scale_inputs(from, x0);
    scale_inputs(to, x1);
#if NAED_BLOCKS
    advance_blocks(s, span, parts, x0, x1);
#endif
#if NAED_WIDE_BLOCKS
    advance_wide(s, span, parts, x0, x1);
#endif
    s->duration += span;
    return 0;
}

void naed_start(naed_state *s)
{
    memset(s, 0, sizeof *s);
    s->amplitude = 1;
}

/* Takes one sample. Returns 0, or NAED_BAD_INPUT and changes nothing if a value is not finite or the time does not increase. */
int naed_push(naed_state *s, double time, const double *values)
{
    double raw[NAED_INPUTS], before[NAED_INPUTS], span = fmin((time - s->time) * NAED_TIME_SCALE, NAED_LONGEST_INTERVAL);
    if (!isfinite(time) || (s->samples > 0 && !(span > 0)))
        return NAED_BAD_INPUT;
    memcpy(raw, s->raw, sizeof raw);
    memcpy(before, s->raw, sizeof before);
    for (int c = 0; c < NAED_CHANNELS; c++) {
        if (!isfinite(values[c]))
            return NAED_BAD_INPUT;
        raw[c] = ((values[c] - channel_scalings[c][0]) / channel_scalings[c][1] - s->level[c]) / s->amplitude;
    }
    /* Derivatives are backward differences, and the first sample takes those of the second. */
    for (int i = NAED_CHANNELS; i < NAED_VARYING && s->samples > 0; i++) {
        raw[i] = (raw[i - NAED_CHANNELS] - before[i - NAED_CHANNELS]) / span;
        if (s->samples == 1)
            before[i] = raw[i];
    }
    if (s->samples > 0 && advance(s, span, before, raw) != 0)
        return NAED_BAD_INPUT;
    memcpy(s->raw, raw, sizeof raw);
    s->time = time;
    s->samples += s->samples < 2;
    return 0;
}

/* @softmax.c@ */

static int read_out(const naed_state *s, double *probabilities)
{
    int best = 0;
    for (int k = 0; k < NAED_CLASSES; k++) {
        probabilities[k] = bias[k];
#if NAED_WIDE_BLOCKS
        probabilities[k] += wide_score(s, k);
#endif
#if NAED_BLOCKS
        for (int g = 0; g < NAED_BLOCKS; g++)
            for (int j = 0; j < NAED_STATES + NAED_AVERAGES; j++)
                probabilities[k] += (double)readout[g][k][j] * s->y[g][j] / (j < NAED_STATES ? 1 : s->duration);
#endif
        if (!isfinite(probabilities[k]) || best < 0)
            best = NAED_BLEW_UP;
        else if (probabilities[k] > probabilities[best])
            best = k;
    }
    if (NAED_NUMBERS)
        probabilities[0] = best < 0 ? NAN : output_scalings[0][0] + output_scalings[0][1] * probabilities[0];
    else
        softmax(probabilities, best);
    return best;
}

/* Fills NAED_CLASSES probabilities for the samples so far. Returns the index into naed_labels, NAED_BLEW_UP or NAED_BAD_INPUT. */
int naed_predict(const naed_state *s, double *probabilities)
{
    if (s->samples != 1)
        return s->samples == 0 ? NAED_BAD_INPUT : read_out(s, probabilities);
    naed_state held = *s; /* A single sample is held for one typical interval. */
    advance(&held, NAED_STEP, s->raw, s->raw);
    return read_out(&held, probabilities);
}

/* Inner gaps are interpolated, and outer ones hold the nearest value. */
static void fill(const double *times, double *values, long length, double when_empty)
{
    long last = -1;
    for (long t = 0; t <= length; t++) {
        if (t < length && isnan(values[t * NAED_CHANNELS]))
            continue;
        double a = last >= 0 ? values[last * NAED_CHANNELS] : t < length ? values[t * NAED_CHANNELS] : when_empty;
        double slope = last >= 0 && t < length ? (values[t * NAED_CHANNELS] - a) / (times[t] - times[last]) : 0;
        for (long gap = last + 1; gap < t; gap++)
            values[gap * NAED_CHANNELS] = last >= 0 ? a + slope * (times[gap] - times[last]) : a;
        last = t;
    }
}

static void measure(naed_state *s, const double *values, long length)
{
    double variance = 0;
    for (int c = 0; c < NAED_CHANNELS; c++) {
        double mean = 0;
        for (long t = 0; t < length; t++)
            mean += values[t * NAED_CHANNELS + c] / (double)length;
        for (long t = 0; t < length; t++)
            variance += pow((values[t * NAED_CHANNELS + c] - mean) / channel_scalings[c][1], 2) / (double)length;
        s->level[c] = (mean - channel_scalings[c][0]) / channel_scalings[c][1];
    }
    s->amplitude = fmax(sqrt(variance / NAED_CHANNELS), NAED_AMPLITUDE_FLOOR);
    for (int i = NAED_VARYING; i < NAED_INPUTS; i++)
        s->raw[i] = i < NAED_INPUTS - 1 ? s->level[i - NAED_VARYING] : log(s->amplitude);
}

/* As naed_predict, for values[length][NAED_CHANNELS] with NAN for a gap. The gaps are filled in place. */
int naed_classify(const double *times, double *values, long length, double *probabilities)
{
    naed_state s;
    long known = length * NAED_CHANNELS;
    while (known > 0 && isnan(values[known - 1]))
        known--;
    length = (known + NAED_CHANNELS - 1) / NAED_CHANNELS;
    naed_start(&s);
    for (int c = 0; c < NAED_CHANNELS; c++)
        fill(times, values + c, length, channel_scalings[c][0]);
    if (NAED_PER_SERIES)
        measure(&s, values, length);
    for (long t = 0; t < length; t++)
        if (naed_push(&s, times[t], values + t * NAED_CHANNELS) != 0)
            return NAED_BAD_INPUT;
    return naed_predict(&s, probabilities);
}

#ifndef NAED_NO_MAIN
/* @csv.c@ */

static double read_number(int last)
{
    char text[CELL], *end;
    if ((read_cell(text) == ',') == last)
        fail("the number of channels is not the model's");
    double value = text[0] ? strtod(text, &end) : NAN;
    if (text[0] && *end)
        fail("a time or a value is not a number");
    return value;
}

/* The channel of each column: by name if they have the model's names, and otherwise as they stand. */
static void read_header(int *channel)
{
    char text[CELL], taken[NAED_CHANNELS] = {0};
    int matched = 0, end = ',';
    if (read_cell(text) != ',' || read_cell(text) != ',' || !same_name(text, "label") || read_cell(text) != ',')
        fail("the header must begin with series,label,time, as 'naed convert FILE -' prints it");
    for (int column = 0; end == ','; column++) {
        end = read_cell(text);
        for (int c = 0; c < NAED_CHANNELS && column < NAED_CHANNELS; c++)
            if (!taken[c] && same_name(text, channel_names[c])) {
                channel[column] = c;
                matched += taken[c] = 1;
                break;
            }
    }
    for (int c = 0; c < NAED_CHANNELS && matched < NAED_CHANNELS; c++)
        channel[c] = c;
}

static void print_prediction(const char *name, const double *times, double *values, long length)
{
    double probabilities[NAED_CLASSES];
    int best = naed_classify(times, values, length, probabilities);
    if (best == NAED_BAD_INPUT)
        fail("the series before this line needs finite values, and increasing times in the unit of the training data");
    print_cell(name);
    print_answer(best, probabilities);
}

/* The rows of a series must stand together, in the order of their times. */
int main(void)
{
    static char name[CELL], text[CELL];
    double *times = NULL, *values = NULL;
    long length = 0, capacity = 0;
    int end, channel[NAED_CHANNELS];
    read_header(channel);
    print_header("series");

    while (line++, (end = read_cell(text)) != EOF || text[0]) {
        if (end == '\n' && !text[0])
            continue;
        if (length > 0 && strcmp(text, name) != 0) {
            print_prediction(name, times, values, length);
            length = 0;
        }
        strcpy(name, text);
        if (end != ',' || read_cell(text) != ',')
            fail("expected series, label, time and the channels");
        if (length == capacity) {
            capacity = 2 * capacity + 256;
            times = realloc(times, (size_t)capacity * sizeof *times);
            values = realloc(values, (size_t)capacity * NAED_CHANNELS * sizeof *values);
            if (!times || !values)
                fail("the series does not fit in memory");
        }
        times[length] = read_number(0);
        for (int c = 0; c < NAED_CHANNELS; c++)
            values[length * NAED_CHANNELS + channel[c]] = read_number(c == NAED_CHANNELS - 1);
        length++;
    }
    if (length > 0)
        print_prediction(name, times, values, length);
    free(times);
    free(values);
    return 0;
}
#endif
