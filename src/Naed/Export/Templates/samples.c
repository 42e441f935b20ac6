/* A model of each sample, exported from Naed: dh/dt = beta Xi(h) + B x(t), read out as A outputs + D x + b. C99.
 *
 * As a program it reads CSV on standard input, with a header that names time, the channels and perhaps series:
 *     cc -O2 this_file.c -lm && naed convert data.csv - | ./a.out
 *
 * With NAED_NO_MAIN defined, only naed_start and naed_push are left, which need <math.h> and <string.h> and allocate nothing.
 * A simulation (NAED_NUMBERS is 1) starts at rest; to start elsewhere, set h after naed_start.
 * The coefficients are in model time, which is the data's time times NAED_TIME_SCALE.
 */
#include <math.h>
#include <string.h>

static inline float softsign(float z) { return z / (1 + fabsf(z)); }

/* @MODEL@ */

#define NAED_BLEW_UP (-1)
#define NAED_BAD_INPUT (-2)

typedef struct {
    float y[NAED_BLOCKS][NAED_OUTPUTS]; /* h, then the fading averages */
    float x[NAED_INPUTS];
    double raw[NAED_INPUTS], time; /* the last sample's inputs before their own scaling */
    int started;
} naed_state;

/* @field.c@ */

/* B times the inputs, a share of the way from x0 to x1 */
static void drive(int g, const float *x0, const float *x1, float share, float *u)
{
    for (int i = 0; i < NAED_STATES; i++) {
        u[i] = 0;
        for (int c = 0; c < NAED_INPUTS; c++)
            u[i] += forcing[g][i][c] * (x0[c] + share * (x1[c] - x0[c]));
    }
}

/* tau dq/dt = term - q; with dt = 0, q = term. */
static void fade(float *y, float dt)
{
    float values[NAED_AVERAGES + 1] = {0}, *q = y + NAED_STATES;
    averaged(y, values);
    for (int f = 0; f < NAED_FADES; f++)
        for (int j = 0; j < NAED_AVERAGES; j++, q++)
            *q += (dt > 0 ? dt / (fades[f] + dt) : 1) * (values[j] - *q);
}

/* One RK4 step of one block, over the part of an interval that starts at this share of it. */
static void step(int g, float *y, float dt, const float *x0, const float *x1, float from, float length)
{
    float u[3][NAED_STATES], k[4][NAED_STATES];
    for (int node = 0; node < 3; node++)
        drive(g, x0, x1, from + length * (float)node / 2, u[node]);
    field(g, y, 0, y, u[0], k[0]);
    field(g, y, dt / 2, k[0], u[1], k[1]);
    field(g, y, dt / 2, k[1], u[1], k[2]);
    field(g, y, dt, k[2], u[2], k[3]);
    for (int i = 0; i < NAED_STATES; i++)
        y[i] += dt / 6 * (k[0][i] + 2 * (k[1][i] + k[2][i]) + k[3][i]);
    fade(y, dt);
}

/* A linear block starts where these inputs would leave it in the end. */
static void settle(int g, float *y, const float *x)
{
#if NAED_NUMBERS
    (void)g, (void)y, (void)x;
#else
    const float(*m)[NAED_TERMS] = beta[g];
    float u[2], determinant = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    drive(g, x, x, 0, u);
    y[0] = (m[0][1] * (u[1] + m[1][2]) - m[1][1] * (u[0] + m[0][2])) / determinant;
    y[1] = (m[1][0] * (u[0] + m[0][2]) - m[0][0] * (u[1] + m[1][2])) / determinant;
    fade(y, 0);
#endif
}

/* @softmax.c@ */

static int read_out(const naed_state *s, double *answer)
{
    int best = 0;
    for (int k = 0; k < NAED_CLASSES; k++) {
        float score = bias[k];
        for (int c = 0; c < NAED_INPUTS; c++)
            score += direct[k][c] * s->x[c];
        for (int g = 0; g < NAED_BLOCKS; g++)
            for (int j = 0; j < NAED_OUTPUTS; j++)
                score += readout[g][k][j] * s->y[g][j];
        answer[k] = output_scalings[k][0] + output_scalings[k][1] * score;
        best = !isfinite(score) || best < 0 ? NAED_BLEW_UP : !NAED_NUMBERS && answer[k] > answer[best] ? k : best;
    }
    if (!NAED_NUMBERS)
        softmax(answer, best);
    return best;
}

void naed_start(naed_state *s)
{
    memset(s, 0, sizeof *s);
    memcpy(s->y[0], rest, sizeof rest);
}

/* Takes one sample, in which NAN repeats the last value, and fills in NAED_CLASSES probabilities or outputs.
 * Returns the index into naed_labels (0 for outputs) or NAED_BLEW_UP; or NAED_BAD_INPUT, and then nothing has changed. */
int naed_push(naed_state *s, double time, const double *values, double *answer)
{
    double span = s->started ? fmin((time - s->time) * NAED_TIME_SCALE, NAED_LONGEST_INTERVAL) : 0;
    double parts = NAED_SUB_STEPS * fmax(1, ceil(span / NAED_MAX_STEP - NAED_STEP_SLACK)), raw[NAED_INPUTS];
    float x[NAED_INPUTS];
    if (!isfinite(time) || (s->started && !(span > 0)) || !(parts <= NAED_MOST_STEPS))
        return NAED_BAD_INPUT;
    for (int i = 0; i < NAED_INPUTS; i++) {
        if (i >= NAED_CHANNELS)
            raw[i] = s->started ? (raw[i - NAED_CHANNELS] - s->raw[i - NAED_CHANNELS]) / span : 0;
        else
            raw[i] = isnan(values[i]) ? s->raw[i] : (values[i] - channel_scalings[i][0]) / channel_scalings[i][1];
        double z = (raw[i] - input_scalings[i][0]) / input_scalings[i][1];
        if (!isfinite(z))
            return NAED_BAD_INPUT;
        x[i] = (float)(NAED_ASINH ? asinh(z) : z);
    }

    for (int g = 0; g < NAED_BLOCKS; g++) {
        if (!s->started)
            settle(g, s->y[g], x);
        for (long part = 0; s->started && part < (long)parts; part++)
            step(g, s->y[g], (float)(span / parts), s->x, x, (float)((double)part / parts), (float)(1 / parts));
    }
    memcpy(s->x, x, sizeof x);
    memcpy(s->raw, raw, sizeof raw);
    s->time = time;
    s->started = 1;
    return read_out(s, answer);
}

#ifndef NAED_NO_MAIN
/* @csv.c@ */

enum { MOST_COLUMNS = 4096, TIME = NAED_CHANNELS, SERIES, OTHER };

/* What each column holds. Channels without the model's names are taken as they stand after the time. */
static int read_header(int *part)
{
    char text[CELL];
    int columns = 0, found[OTHER + 1] = {0}, named = 0, time = 0;
    for (int end = ','; end == ',' && columns < MOST_COLUMNS; found[part[columns++]]++) {
        end = read_cell(text);
        part[columns] = same_name(text, "time") ? TIME : same_name(text, "series") ? SERIES : OTHER;
        for (int c = 0; c < NAED_CHANNELS; c++)
            if (!found[c] && same_name(text, channel_names[c]))
                part[columns] = c;
        named += part[columns] < TIME;
        time = part[columns] == TIME ? columns : time;
    }
    if (found[TIME] != 1 || (named < NAED_CHANNELS && columns != time + 1 + NAED_CHANNELS))
        fail("the header must name time and each channel, as 'naed convert FILE -' prints it");
    for (int c = 0; named < NAED_CHANNELS && c < NAED_CHANNELS; c++)
        part[time + 1 + c] = c;
    return columns;
}

int main(void)
{
    static int part[MOST_COLUMNS];
    static char name[CELL] = "0", text[CELL];
    static naed_state s;
    double row[TIME + 1], answer[NAED_CLASSES];
    int columns = read_header(part), end = '\n';
    print_header("series,time");
    for (naed_start(&s); line++, end != EOF; fflush(stdout)) {
        if ((end = read_cell(text)) != ',' && !text[0])
            continue;
        for (int column = 0; column < columns; column++) {
            char *rest_of_cell = text;
            if (column > 0)
                end = read_cell(text);
            if ((end == ',') != (column + 1 < columns))
                fail("the row has not as many cells as the header");
            if (part[column] == SERIES && strcmp(text, name) != 0)
                strcpy(name, text), naed_start(&s);
            if (part[column] <= TIME)
                row[part[column]] = text[0] ? strtod(text, &rest_of_cell) : NAN;
            if (part[column] <= TIME && *rest_of_cell)
                fail("a time or a value is not a number");
        }
        int best = naed_push(&s, row[TIME], row, answer);
        if (best == NAED_BAD_INPUT)
            fail("the values must be finite, and the times must increase");
        print_cell(name);
        printf(",%.15g", row[TIME]);
        print_answer(best, answer);
    }
    return 0;
}
#endif
