/* @SIZES@ */

#define NAED_BLEW_UP (-1)
#define NAED_BAD_INPUT (-2)

extern const char *const naed_labels[NAED_CLASSES]; /* UTF-8 */

#if WIDE
/* @wide.h@ */

#endif
typedef struct {
    float y[NAED_BLOCKS][NAED_OUTPUTS]; /* h, then the fading averages */
#if WIDE
    naed_wide_state wide;
#endif
    float x[NAED_INPUTS];
    real raw[NAED_INPUTS]; /* the last sample's inputs, before their own scaling */
#if NUMBERS
    float past[NAED_HISTORY][NAED_INPUTS], spans[NAED_HISTORY]; /* the latest inputs first, and the time before each */
    int kept;
#endif
#if !DEVICE
    double time;
#endif
    int started;
} naed_state;

#if NUMBERS
/* Starts at rest. To start elsewhere, set y afterwards. */
#endif
void naed_start(naed_state *s);

#if NUMBERS
/* Takes one sample, in which NAN repeats the last value, and fills in NAED_CLASSES outputs.
 * Returns 0 or NAED_BLEW_UP; or NAED_BAD_INPUT, and then nothing has changed.
 * With a dead time, samples at over twice the rate of the training data are bad input, unless NAED_HISTORY is raised. */
#else
/* Takes one sample, in which NAN repeats the last value, and fills in NAED_CLASSES probabilities.
 * Returns the index into naed_labels or NAED_BLEW_UP; or NAED_BAD_INPUT, and then nothing has changed. */
#endif
#if DEVICE
int naed_push(naed_state *s, float interval, const float *values, float *answer);
#else
int naed_push(naed_state *s, double time, const double *values, double *answer);
#endif
