/* @field.c@ */

static void naed_accumulate(float *sums, float weight, const float *h)
{
    float values[NAED_AVERAGES + 1] = {0};
    naed_averaged(h, values);
    for (int j = 0; j < NAED_AVERAGES; j++)
        sums[j] += weight * values[j];
}

/* One RK4 step of block g. u is B x at the start, the middle and the end.
 * The averaged terms are integrated into sums, by Simpson's rule with a Hermite midpoint. */
static void naed_step(int g, float *h, float dt, float u[3][NAED_STATES], float *sums)
{
    float k[5][NAED_STATES], end[NAED_STATES], middle[NAED_STATES];
    naed_field(g, h, 0, h, u[0], k[0]);
    naed_field(g, h, dt / 2, k[0], u[1], k[1]);
    naed_field(g, h, dt / 2, k[1], u[1], k[2]);
    naed_field(g, h, dt, k[2], u[2], k[3]);
    for (int i = 0; i < NAED_STATES; i++)
        end[i] = h[i] + dt / 6 * (k[0][i] + 2 * (k[1][i] + k[2][i]) + k[3][i]);
    if (NAED_AVERAGES > 0) {
        naed_field(g, end, 0, end, u[2], k[4]);
        for (int i = 0; i < NAED_STATES; i++)
            middle[i] = (h[i] + end[i]) / 2 + dt / 8 * (k[0][i] - k[4][i]);
        naed_accumulate(sums, dt / 6, h);
        naed_accumulate(sums, 4 * dt / 6, middle);
        naed_accumulate(sums, dt / 6, end);
    }
    memcpy(h, end, sizeof end);
}

static void naed_advance_blocks(naed_state *s, real span, long parts, const float *x0, const float *x1)
{
    real gains[NAED_CLASSES] = {0};
    for (int g = 0; g < NAED_BLOCKS; g++) {
        float u0[NAED_STATES] = {0}, u1[NAED_STATES] = {0}, u[3][NAED_STATES], sums[NAED_AVERAGES + 1] = {0};
        for (int i = 0; i < NAED_STATES; i++)
            for (int c = 0; c < NAED_INPUTS; c++) {
                u0[i] += naed_forcing[g][i][c] * x0[c];
                u1[i] += naed_forcing[g][i][c] * x1[c];
            }
        for (long part = 0; part < parts; part++) {
            for (int node = 0; node < 3; node++)
                for (int i = 0; i < NAED_STATES; i++)
                    u[node][i] = u0[i] + ((float)part + 0.5f * (float)node) / (float)parts * (u1[i] - u0[i]);
            naed_step(g, s->h[g], (float)(span / (real)parts), u, sums);
        }
        for (int k = 0; k < NAED_CLASSES; k++)
            for (int j = 0; j < NAED_AVERAGES; j++)
                gains[k] += naed_readout[g][k][NAED_STATES + j] * sums[j];
    }
    for (int k = 0; k < NAED_CLASSES; k++)
        naed_add(&s->integrals[k], gains[k]);
    naed_add(&s->duration, span);
}

static real naed_block_score(const naed_state *s, int k)
{
    real score = s->integrals[k].value / s->duration.value;
    for (int g = 0; g < NAED_BLOCKS; g++)
        for (int i = 0; i < NAED_STATES; i++)
            score += naed_readout[g][k][i] * s->h[g][i];
    return score;
}
