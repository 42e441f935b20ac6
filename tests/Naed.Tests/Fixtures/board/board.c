/* Runs an exported model on QEMU's mps2-an386. Files are the host's, through Arm semihosting, and hold 32-bit words.
 *   in.bin    for each series its length, and then for each sample the interval and the values
 *   out.bin   for each series its label, or its number of alarms, and the clock ticks of its pushes; then the bytes of state, variables and stack
 */
#include <stdint.h>
#include <string.h>

#include "model.h"

enum { OPEN = 1, WRITE = 5, READ = 6, EXIT = 0x18, FINISHED = 0x20026, FAILED = 0x20023, UNTOUCHED = 0x5a5a5a5a };

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define COPROCESSORS REGISTER(0xe000ed88)
#define TICK_CONTROL REGISTER(0xe000e010)
#define TICK_RELOAD REGISTER(0xe000e014)
#define TICKS_LEFT REGISTER(0xe000e018)

extern uint32_t data_start[], data_end[], data_image[], bss_end[], stack_top[];
static model_state state;

static int host(int operation, uintptr_t argument)
{
    register int r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static int call(int operation, uintptr_t a, uintptr_t b, uintptr_t c)
{
    uintptr_t words[] = {a, b, c};
    return host(operation, (uintptr_t)words);
}

static void put(int file, uint32_t word) { call(WRITE, file, (uintptr_t)&word, sizeof word); }

__attribute__((noinline)) static void run(void)
{
    int in = call(OPEN, (uintptr_t) "in.bin", 1, 6), out = call(OPEN, (uintptr_t) "out.bin", 5, 7), length = 0;
#ifdef MODEL_THRESHOLD
    float sample[1 + MODEL_CHANNELS], score;
#else
    float sample[1 + MODEL_CHANNELS], answer[MODEL_CLASSES];
#endif
    while (call(READ, in, (uintptr_t)&length, sizeof length) == 0) {
        uint32_t ticks = 0, alarms = 0;
        model_start(&state);
        for (int t = 0; t < length; t++) {
            call(READ, in, (uintptr_t)sample, sizeof sample);
            uint32_t before = TICKS_LEFT;
#ifdef MODEL_THRESHOLD
            alarms += model_push(&state, sample[0], sample + 1, &score) == 1;
#else
            if (model_push(&state, sample[0], sample + 1) != 0)
                host(EXIT, FAILED);
#endif
            ticks += (before - TICKS_LEFT) & TICK_RELOAD;
        }
#ifdef MODEL_THRESHOLD
        put(out, alarms);
#else
        put(out, model_predict(&state, answer));
        (void)alarms;
#endif
        put(out, ticks);
    }

    uint32_t *deepest = bss_end;
    while (*deepest == UNTOUCHED)
        deepest++;
    put(out, sizeof state);
    put(out, 4 * (bss_end - data_start));
    put(out, 4 * (stack_top - deepest));
}

static void fault(void) { host(EXIT, FAILED); }

void reset(void)
{
    COPROCESSORS |= 0xf << 20;
    __asm__ volatile("dsb\n isb");
    memcpy(data_start, data_image, 4 * (data_end - data_start));
    memset(data_end, 0, 4 * (bss_end - data_end));
    for (volatile uint32_t *word = bss_end; (uintptr_t)word < (uintptr_t)stack_top - 64; word++)
        *word = UNTOUCHED;
    TICK_RELOAD = 0xffffff;
    TICK_CONTROL = 5; /* on, at the processor's clock */
    run();
    host(EXIT, FINISHED);
}

__attribute__((section(".vectors"), used)) static void *const vectors[] = {stack_top, reset, fault, fault};
