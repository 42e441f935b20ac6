void naed_window_start(naed_window *w)
{
    w->count = 0;
}

int naed_window_push(naed_window *w, float interval, const float *values, float *answer)
{
    for (int c = 0; c < NAED_CHANNELS; c++)
        if (!naed_is_finite(values[c]) || (w->count > 0 && !(naed_is_finite(interval) && interval > 0)))
            return NAED_BAD_INPUT;
    if (interval > 10 * NAED_INTERVAL)
        w->count = 0;
    if (w->count >= 0) {
        w->intervals[w->count] = interval;
        memcpy(w->values[w->count], values, sizeof w->values[0]);
    }
    if (++w->count < NAED_WINDOW)
        return NAED_WAITING;

    int best = naed_classify(w->intervals, (float *)w->values, NAED_WINDOW, answer);
    w->count -= NAED_STRIDE;
    for (long t = 0; t < w->count; t++) {
        w->intervals[t] = w->intervals[NAED_WINDOW - w->count + t];
        memcpy(w->values[t], w->values[NAED_WINDOW - w->count + t], sizeof w->values[0]);
    }
    return best;
}
