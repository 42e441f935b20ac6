/* Runs a sketch on simavr's ATmega328P. After each prompt it sends a line of standard input, and it prints all else. */
#include <stdio.h>

#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

/* A little slower than 115200 baud, and far longer than any sample takes */
enum { CYCLES_FOR_BYTE = 2000, PATIENCE = 400000000 };

static int prompted, last;

static void receive(avr_irq_t *irq, uint32_t byte, void *unused)
{
    putchar((int)byte);
    prompted |= last == '>' && byte == ' ';
    last = (int)byte;
}

static int run(avr_t *avr, avr_cycle_count_t cycles, const int *until)
{
    for (avr_cycle_count_t end = avr->cycle + cycles; avr->cycle < end && !*until;)
        if (avr_run(avr) >= cpu_Done)
            return 0;
    return *until;
}

int main(int count, char **words)
{
    static elf_firmware_t firmware;
    const int never = 0;
    uint32_t flags = 0;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (count != 2 || elf_read_firmware(words[1], &firmware) != 0)
        return 2;
    firmware.frequency = 16000000;
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), receive, NULL);
    puts("begin");
    for (int c = '\n';; run(avr, CYCLES_FOR_BYTE, &never)) {
        if (c == '\n' && !run(avr, PATIENCE, &prompted))
            return 1;
        if ((c = getchar()) == EOF)
            break;
        prompted = 0;
        avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), (uint32_t)c);
    }
    printf("\nend %llu\n", (unsigned long long)avr->cycle);
    return 0;
}
