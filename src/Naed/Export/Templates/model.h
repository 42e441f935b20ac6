/* @SIZES@ */

#define NAED_BLEW_UP (-1)
#define NAED_BAD_INPUT (-2)

extern const char *const naed_labels[NAED_CLASSES]; /* UTF-8 */

/* A sum that keeps what rounding drops, so that it does not drift. */
typedef struct {
    real value, excess;
} naed_sum;

#if WIDE
/* @wide.h@ */

#endif
typedef struct {
#if BLOCKS
    float h[NAED_BLOCKS][NAED_STATES];
    naed_sum duration, integrals[NAED_CLASSES]; /* of each score's part that is an average */
#endif
#if WIDE
    naed_wide_state wide;
#endif
    real raw[NAED_INPUTS]; /* the last sample's inputs, before their own scaling */
    float x[NAED_INPUTS];  /* and after it */
    real centre[NAED_CHANNELS], amplitude;
#if !DEVICE
    double time;
#endif
    int samples; /* counts up to 2 */
} naed_state;

#if NUMBERS
/* The answer is one number. Functions that give it return 0, NAED_BLEW_UP or NAED_BAD_INPUT. */
#else
/* The answer is NAED_CLASSES probabilities. Functions that give it return the index into naed_labels, NAED_BLEW_UP or
 * NAED_BAD_INPUT. */
#endif

#if PER_SERIES
/* This model scales each series by its own mean and amplitude, so it cannot take one sample at a time. */
#else
/* One sample at a time: start, push each, and predict whenever you like.
 * A push returns 0; or NAED_BAD_INPUT, and changes nothing, if a value is not finite or the time does not increase. */
void naed_start(naed_state *s);
#if DEVICE
int naed_push(naed_state *s, float interval, const float *values);
#else
int naed_push(naed_state *s, double time, const double *values);
#endif
int naed_predict(const naed_state *s, real *answer);
#endif

/* A whole series: values[length][NAED_CHANNELS], with NAN for a gap. The gaps are filled in place.
#if DEVICE
 * The clock holds the interval before each sample, or is NULL if all are NAED_INTERVAL. */
#else
 * The clock holds the time of each sample. */
#endif
int naed_classify(const real *clock, real *values, long length, real *answer);
#if WINDOWS

#define NAED_WAITING (-3)

typedef struct {
    float intervals[NAED_WINDOW], values[NAED_WINDOW][NAED_CHANNELS];
    long count; /* below 0 between windows that do not touch */
} naed_window;

/* A stream, cut into windows as in training. A push returns NAED_WAITING, but for a sample that ends a window.
 * After a pause of ten usual intervals, a new window starts. Samples must have no gaps. */
void naed_window_start(naed_window *w);
int naed_window_push(naed_window *w, float interval, const float *values, float *answer);
#endif
