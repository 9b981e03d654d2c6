/* The choice among instruction sets at run time, and the processor's modes. */
#pragma once

/* For a table that a *_tmpl.c file defines as VARIANT(name), defines the array `name_variants`,
 * to be indexed by tg_instruction_set_index() and then by TgSampleType. */
#ifdef __x86_64__
#define TG_DEFINE_VARIANTS(Type, name)                                                \
  extern const Type name##_baseline_float, name##_baseline_double, name##_avx2_float, \
      name##_avx2_double, name##_avx512_float, name##_avx512_double;                  \
  static const Type *const name##_variants[][2] = {                                   \
      {&name##_baseline_float, &name##_baseline_double},                              \
      {&name##_avx2_float, &name##_avx2_double},                                      \
      {&name##_avx512_float, &name##_avx512_double}}
#else
#define TG_DEFINE_VARIANTS(Type, name)                             \
  extern const Type name##_baseline_float, name##_baseline_double; \
  static const Type *const name##_variants[][2] = {                \
      {&name##_baseline_float, &name##_baseline_double}}
#endif

int tg_instruction_set_index(void);

/* Has the stores that bypassed the cache reach memory before any later store does. */
void tg_finish_bypassing(void);

/* Decaying tails reach denormals, on which x86 is many times slower. The first has this thread
 * treat them as 0, and returns what the second needs to undo that. */
unsigned tg_flush_denormals(void);
void tg_restore_denormals(unsigned state);
