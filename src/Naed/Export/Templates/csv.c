#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#define NAED_CELL 8192

#if !DETECTOR
static const char *const naed_label_cells[NAED_CLASSES] = NAED_LABEL_CELLS;
#endif
static const char *const naed_channel_names[NAED_CHANNELS] = NAED_CHANNEL_NAMES;
static long naed_line = 1;

static void naed_fail(const char *reason)
{
    fprintf(stderr, "error: line %ld: %s\n", naed_line, reason);
    exit(2);
}

/* Reads one cell, and returns what ended it: a comma, a line feed or EOF. */
static int naed_read_cell(char *text)
{
    int c, quoted = 0, after_quote = 0, size = 0;
    while ((c = getchar()) != EOF && (quoted || (c != ',' && c != '\n'))) {
        if (size == NAED_CELL - 1)
            naed_fail("a cell is too long");
        if (c == '"' ? !quoted && after_quote : quoted || c != '\r')
            text[size++] = (char)c;
        quoted ^= after_quote = c == '"';
    }
    text[size] = 0;
    return c;
}

static int naed_same_name(const char *a, const char *b)
{
    while (*a && tolower((unsigned char)*a) == tolower((unsigned char)*b))
        a++, b++;
    return !*a && !*b;
}

/* As a CSV cell that a spreadsheet will not run as a formula */
static void naed_print_cell(const char *text)
{
    char first = text[strspn(text, " ")];
    int quote = strpbrk(text, ",;\"\t\r\n") != NULL;
    int guard = first && strchr("=+-@\t\r", first) && (!text[1] || text[1 + strspn(text + 1, "0123456789.")]);
    printf("%s%s", quote ? "\"" : "", guard ? "'" : "");
    for (; *text; text++)
        printf(*text == '"' ? "\"%c" : "%c", *text);
    printf("%s", quote ? "\"" : "");
}

#if DETECTOR
#define NAED_CLASSES 1

static void naed_print_header(const char *first) { printf("%s,score,alarm\n", first); }

static void naed_print_answer(int alarm, const real *score) { printf(",%.8g,%d\n", (double)*score, alarm); }
#else
static void naed_print_header(const char *first)
{
    printf("%s%s", first, NAED_NUMBERS ? "" : ",label");
    for (int k = 0; k < NAED_CLASSES; k++)
        printf(",%s", naed_label_cells[k]);
    printf("\n");
}

static void naed_print_answer(int best, const real *answer)
{
    if (!NAED_NUMBERS)
        printf(",%s", best < 0 ? "" : naed_label_cells[best]);
    for (int k = 0; k < NAED_CLASSES; k++)
        if (NAED_NUMBERS && best < 0)
            printf(",");
        else
            printf(",%.*g", NAED_NUMBERS ? 12 : 8, NAED_NUMBERS ? (double)answer[k] : round((double)answer[k] * 1e8) / 1e8);
    printf("\n");
}
#endif
