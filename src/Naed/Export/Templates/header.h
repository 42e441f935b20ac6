/* A model exported from Naed. Compile the .c file of the same name with your program, and link the maths library.
 *
 * @FOOTPRINT@
 *
 * Values are in the units of the training data. An interval is the time since the sample before, in the unit of its times.
 */
#ifndef NAED_H
#define NAED_H

#ifdef __cplusplus
extern "C" {
#endif

#if DETECTOR
/* @detector.h@ */
#else
#if EACH_SAMPLE
/* @samples.h@ */
#else
/* @model.h@ */
#endif
#endif

#ifdef __cplusplus
}
#endif

#endif
