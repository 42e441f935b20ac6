/* @SIZES@ */

#define NAED_BAD_INPUT (-2)

typedef struct {
    real raw, elapsed; /* the last value, and the time since it */
    float h[NAED_BLOCKS][8], before[8], value, change;
    int started, fresh;
    unsigned count;
    long waits[NAED_BLOCKS], repeats;
} naed_channel;

typedef struct {
    naed_channel channels[NAED_CHANNELS];
    float averages[NAED_INDICATORS], strengths[NAED_INDICATORS];
#if !DEVICE
    double time;
#endif
    int started;
    int strongest; /* the channel that added most to the last score */
} naed_state;

void naed_start(naed_state *s);

/* Takes one sample, with NAN for a gap, and gives its score.
 * Returns 1 for an alarm, which is a score above NAED_THRESHOLD, or 0; or NAED_BAD_INPUT, and then nothing has changed. */
#if DEVICE
int naed_push(naed_state *s, float interval, const float *values, float *score);
#else
int naed_push(naed_state *s, double time, const double *values, double *score);
#endif
