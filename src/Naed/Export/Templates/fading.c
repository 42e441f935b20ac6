/* @drive.c@ */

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
        best = !naed_is_finite(score) || best < 0 ? NAED_BLEW_UP : answer[k] > answer[best] ? k : best;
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
    for (int g = 0; g < NAED_BLOCKS; g++)
        naed_cross(g, span, s->started ? (long)parts : 0, s->started ? s->x : x, x, s->y[g], s->y[g] + NAED_STATES);
}
