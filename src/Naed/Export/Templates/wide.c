/* The exact step of wide block g: h = Advance h + Before u(last) + After u(now). At the first point, h stays 0. */
static void naed_filter(int g, float *y, const float *x, int is_first)
{
    float h[NAED_WIDE_STATES] = {0}, u = 0;
    for (int c = 0; c < NAED_INPUTS; c++)
        u += naed_wide[g].mix[c] * x[c];
    for (int i = 0; i < NAED_WIDE_STATES && !is_first; i++) {
        for (int j = 0; j <= NAED_WIDE_STATES; j++)
            h[i] += naed_wide[g].step[i][j] * y[j];
        h[i] += naed_wide[g].step[i][NAED_WIDE_STATES + 1] * u;
    }
    memcpy(y, h, sizeof h);
    y[NAED_WIDE_STATES] = u;
}

/* Adds to each score what the ramps of projection p give it. */
static void naed_read_ramps(int p, int first_ramp, const float *h, real *gains)
{
    float z = 0;
    for (int i = 0; i < NAED_WIDE_STATES; i++)
        z += naed_projections[p].c[i] * h[i];
    for (int r = first_ramp; r < first_ramp + naed_projections[p].ramps; r++) {
        float above = z - naed_ramps[r].level, ramp = above > 1 ? 1 : above < -1 ? -1 : above;
        for (int k = 0; k < NAED_CLASSES; k++)
            gains[k] += naed_ramps[r].weights[k] * ramp;
    }
}

/* One point of the even grid. Every block steps, and those whose stride has passed are read. */
static void naed_take_point(naed_state *s, const float *x)
{
    real gains[NAED_STRIDES][NAED_CLASSES] = {{0}};
    for (int g = 0, p = 0, r = 0; g < NAED_WIDE_BLOCKS; g++) {
        naed_filter(g, s->wide[g], x, s->reads[0].value == 0);
        for (int end = p + naed_wide[g].projections; p < end; r += naed_projections[p++].ramps)
            if (s->wait[naed_wide[g].stride] == 0)
                naed_read_ramps(p, r, s->wide[g], gains[naed_wide[g].stride]);
    }
    for (int n = 0; n < NAED_STRIDES; s->wait[n++]--)
        if (s->wait[n] == 0) {
            for (int k = 0; k < NAED_CLASSES; k++)
                naed_add(&s->ramps[n][k], gains[n][k]);
            naed_add(&s->reads[n], 1);
            s->wait[n] = naed_strides[n];
        }
}

static void naed_advance_wide(naed_state *s, real span, long parts, const float *x0, const float *x1)
{
    real length = span / (real)parts / NAED_GRID_STEP;
    for (long part = 0; part < parts; part++, s->ahead -= length)
        for (; s->ahead <= length + NAED_GRID_SNAP; s->ahead += 1) {
            float x[NAED_INPUTS];
            if (s->reads[0].value > 0 && s->ahead > length - NAED_GRID_SNAP)
                s->ahead = length;
            for (int c = 0; c < NAED_INPUTS; c++)
                x[c] = x0[c] + (float)(((real)part + s->ahead / length) / (real)parts) * (x1[c] - x0[c]);
            naed_take_point(s, x);
        }
}

static real naed_wide_score(const naed_state *s, int k)
{
    real score = 0;
    for (int n = 0; n < NAED_STRIDES; n++)
        score += s->ramps[n][k].value / s->reads[n].value;
    return score;
}
