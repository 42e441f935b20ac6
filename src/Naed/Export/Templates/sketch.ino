/* Runs a model exported from Naed on samples from the serial port, at 115200 baud.
 *
 * After each prompt, send one line with NAED_CHANNELS numbers between commas, in the units and the order of the training data.
#if STREAM
 * Each gets its answer. A gap is written as nan, and an empty line starts a new recording.
#else
#if WINDOWS
 * Every NAED_WINDOW samples get an answer, and an empty line gives one sooner. For overlapping windows see naed_window_push.
#else
 * An empty line ends a series, and gives its answer.
#endif
#endif
 *
 * To use a sensor, replace read_sample, and have it wait for NAED_INTERVAL, which is in the training data's unit of time.
 */
/* @LIBRARY@ */

enum { SAMPLE, END, UNREADABLE };

#if PER_SERIES
/* This model must see a whole series at once. */
#if WINDOWS
static float series[NAED_WINDOW][NAED_CHANNELS];
#else
static float series[128][NAED_CHANNELS]; /* raise it for longer series */
#endif
#else
static naed_state state;
#endif
#if !STREAM
static long length;
#endif

static int read_sample(float *values)
{
    char cell[32], *end;
    unsigned size = 0, count = 0;
    bool readable = true;
    Serial.print(F("> "));
    for (int c = 0; c != '\n';) {
        c = Serial.read();
        if (c == '\n' && count == 0 && size == 0)
            return END;
        if (c == ',' || c == '\n') {
            cell[size] = 0;
            float value = strtod(cell, &end);
            readable = readable && !*end;
            if (count++ < NAED_CHANNELS)
                values[count - 1] = size ? value : NAN;
            size = 0;
        } else if (c > ' ') {
            readable = readable && size + 1 < sizeof cell;
            if (readable)
                cell[size++] = c;
        }
    }
    return readable && count == NAED_CHANNELS ? SAMPLE : UNREADABLE;
}

static void show(int outcome, const float *answer)
{
    if (outcome < 0) {
        Serial.println(outcome == NAED_BAD_INPUT ? F("bad input") : F("the solution blew up"));
        return;
    }
#if DETECTOR
    Serial.print(outcome ? F("alarm,") : F("normal,"));
    Serial.println(answer[0], 4);
#else
#if NUMBERS
    for (int k = 0; k < NAED_CLASSES; k++) {
        Serial.print(answer[k], 6);
        Serial.print(k + 1 < NAED_CLASSES ? F(",") : F("\r\n"));
    }
#else
    Serial.print(naed_labels[outcome]);
    Serial.print(',');
    Serial.println(answer[outcome], 4);
#endif
#endif
}

static void start()
{
#if !PER_SERIES
    naed_start(&state);
#endif
#if !STREAM
    length = 0;
#endif
}

void setup()
{
    Serial.begin(115200);
    start();
}

void loop()
{
#if DETECTOR
    float values[NAED_CHANNELS], answer[1];
#else
    float values[NAED_CHANNELS], answer[NAED_CLASSES];
#endif
    int line = read_sample(values);
#if STREAM
    if (line == END)
        start();
    else
        show(line == SAMPLE ? naed_push(&state, NAED_INTERVAL, values, answer) : NAED_BAD_INPUT, answer);
#else
#if PER_SERIES
    if (line == SAMPLE && length < (long)(sizeof series / sizeof values))
        memcpy(series[length++], values, sizeof values);
#else
    if (line == SAMPLE && naed_push(&state, NAED_INTERVAL, values) == 0)
        length++;
#endif
    else if (line != END)
        show(NAED_BAD_INPUT, answer);
#if WINDOWS
    if (length == NAED_WINDOW || (line == END && length > 0)) {
#else
    if (line == END && length > 0) {
#endif
#if PER_SERIES
        show(naed_classify(NULL, series[0], length, answer), answer);
#else
        show(naed_predict(&state, answer), answer);
#endif
        start();
    }
#endif
}
