#ifdef __AVR__
/* An AVR would copy constants to its RAM, and avr-libc has no asinh. */
#ifndef __FLASH
#error "Compile this file as C with GNU extensions, such as -std=gnu99, so that its constants stay in flash."
#endif
/* @AVR_LIMIT@ */
#define NAED_FLASH __flash
static inline real naed_arsinh(real z)
{
    real size = z < 0 ? -z : z, result = size > 1e9f ? log(size) + 0.6931472f : log(size + sqrt(size * size + 1));
    return z < 0 ? -result : result;
}
#else
#define NAED_FLASH
#define naed_arsinh(z) asinh(z)
#endif

#if defined(__GNUC__) && __GNUC__ >= 8 && !defined(__OPTIMIZE_SIZE__)
#define NAED_UNROLL _Pragma("GCC unroll 12")
#else
#define NAED_UNROLL
#endif

/* Under -Ofast or -ffinite-math-only a compiler takes isnan() to be false, so these look at the bits. */
#if DEVICE
typedef uint32_t naed_bits;
#define NAED_INFINITE_BITS UINT32_C(0x7f800000)
#else
typedef uint64_t naed_bits;
#define NAED_INFINITE_BITS UINT64_C(0x7ff0000000000000)
#endif
static inline naed_bits naed_magnitude(real z)
{
    volatile union { real number; naed_bits bits; } both;
    both.number = z;
    return both.bits << 1 >> 1;
}
#define naed_is_gap(z) (naed_magnitude(z) > NAED_INFINITE_BITS)
#define naed_is_finite(z) (naed_magnitude(z) < NAED_INFINITE_BITS)
