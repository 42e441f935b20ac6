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

#if WIDE
/* @wide.c@ */

#endif
/* @softmax.c@ */

static int naed_read_out(const naed_state *s, real *answer)
{
    int best = 0;
    for (int k = 0; k < NAED_CLASSES; k++)
        answer[k] = naed_bias[k];
#if WIDE
    naed_add_wide_scores(&s->wide, answer);
#endif
    for (int k = 0; k < NAED_CLASSES; k++) {
        float score = (float)answer[k];
        for (int c = 0; c < NAED_INPUTS; c++)
            score += naed_direct[k][c] * s->x[c];
        for (int g = 0; g < NAED_BLOCKS; g++)
            for (int j = 0; j < NAED_OUTPUTS; j++)
                score += naed_readout[g][k][j] * s->y[g][j];
        answer[k] = score;
        best = !isfinite(score) || best < 0 ? NAED_BLEW_UP : answer[k] > answer[best] ? k : best;
    }
    naed_softmax(answer, best);
    return best;
}

void naed_start(naed_state *s)
{
    memset(s, 0, sizeof *s);
}

static void naed_advance(naed_state *s, const float *x, real span, real parts)
{
#if WIDE
    naed_advance_wide(&s->wide, span, (long)parts, s->started ? s->x : x, x);
#endif
    for (int g = 0; g < NAED_BLOCKS; g++) {
        if (!s->started)
            naed_settle(g, s->y[g], x);
        for (long part = 0; s->started && part < (long)parts; part++)
            naed_step(g, s->y[g], (float)(span / parts), s->x, x, (float)part / (float)parts, 1 / (float)parts);
    }
}
