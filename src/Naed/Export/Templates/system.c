/* Some of the sums: the states' rates, and after those the outputs. The inputs are those of so much model time ago. */
static void naed_sums(const naed_state *s, const float *h, float ago, int first, int count, float *sums)
{
    float v[NAED_STATES + NAED_INPUTS], xi[NAED_TERMS];
    memcpy(v, h, NAED_STATES * sizeof *h);
    for (int c = 0; c < NAED_INPUTS; c++) {
        float back = ago + naed_delays[c], x;
        int at = 0;
        while (at + 1 < s->kept && back > s->spans[at])
            back -= s->spans[at++];
        x = s->past[at][c];
        v[NAED_STATES + c] = naed_shifts[c] + (at + 1 < s->kept ? x + back / s->spans[at] * (s->past[at + 1][c] - x) : x);
    }
    naed_terms(v, xi);
    for (int i = 0; i < count; i++) {
        sums[i] = 0;
        for (int j = 0; j < NAED_TERMS; j++)
            sums[i] += naed_rows[first + i][j] * xi[j];
    }
}

/* Whether the samples that will be kept reach back through every dead time. */
static int naed_remembers(const naed_state *s)
{
    float reach = 0;
    for (int at = 0; at + 2 < NAED_HISTORY; at++)
        reach += s->spans[at];
    for (int c = 0; c < NAED_INPUTS; c++)
        if (s->kept == NAED_HISTORY && reach < naed_delays[c])
            return 0;
    return 1;
}

static void naed_advance(naed_state *s, const float *x, real span, real parts)
{
    float *h = s->y[0], dt = (float)(span / parts), point[NAED_STATES], k[4][NAED_STATES];
    memmove(s->past[1], s->past[0], (NAED_HISTORY - 1) * sizeof s->past[0]);
    memmove(s->spans + 1, s->spans, (NAED_HISTORY - 1) * sizeof s->spans[0]);
    memcpy(s->past[0], x, sizeof s->past[0]);
    s->spans[0] = (float)span;
    s->kept += s->kept < NAED_HISTORY;
    for (long left = s->started ? (long)parts : 0; left > 0; left--) {
        for (int stage = 0; stage < 4; stage++) {
            float by = dt * (float)((stage + 1) / 2) / 2;
            for (int i = 0; i < NAED_STATES; i++)
                point[i] = stage ? h[i] + by * k[stage - 1][i] : h[i];
            naed_sums(s, point, (float)left * dt - by, 0, NAED_STATES, k[stage]);
        }
        for (int i = 0; i < NAED_STATES; i++)
            h[i] += dt / 6 * (k[0][i] + 2 * (k[1][i] + k[2][i]) + k[3][i]);
    }
}

static int naed_read_out(const naed_state *s, real *answer)
{
    int outcome = 0;
    float scores[NAED_CLASSES];
    naed_sums(s, s->y[0], 0, NAED_STATES, NAED_CLASSES, scores);
    for (int k = 0; k < NAED_CLASSES; k++) {
        answer[k] = naed_output_scalings[k][0] + naed_output_scalings[k][1] * scores[k];
        outcome = naed_is_finite(scores[k]) ? outcome : NAED_BLEW_UP;
    }
    return outcome;
}

void naed_start(naed_state *s)
{
    memset(s, 0, sizeof *s);
    for (int i = 0; i < NAED_STATES; i++)
        s->y[0][i] = naed_rest[i];
}
