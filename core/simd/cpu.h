/* The choice among instruction sets at run time, and the processor's modes. */
#pragma once

/* Both macros define the array `name_variants` of all the copies of a table that a *_tmpl.c file
 * defines as VARIANT(name). Its first index is tg_instruction_set_index(). The second is a
 * TgSampleType, unless the template is compiled for floats alone. */
#ifdef TG_HAS_AVX_VARIANTS
#define TG_EACH_ISA(f, name) f(name##_baseline), f(name##_avx2), f(name##_avx512)
#else
#define TG_EACH_ISA(f, name) f(name##_baseline)
#endif
#define TG_FLOAT_NAME(stem) stem##_float
#define TG_FLOAT_ADDRESS(stem) &stem##_float
#define TG_BOTH_NAMES(stem) stem##_float, stem##_double
#define TG_BOTH_ADDRESSES(stem) {&stem##_float, &stem##_double}

#define TG_DEFINE_VARIANTS(Type, name)                \
  extern const Type TG_EACH_ISA(TG_BOTH_NAMES, name); \
  static const Type *const name##_variants[][2] = {TG_EACH_ISA(TG_BOTH_ADDRESSES, name)}
#define TG_DEFINE_FLOAT_VARIANTS(Type, name)          \
  extern const Type TG_EACH_ISA(TG_FLOAT_NAME, name); \
  static const Type *const name##_variants[] = {TG_EACH_ISA(TG_FLOAT_ADDRESS, name)}

/* The best instruction set that both the processor and TRUEGAUSS_ISA allow. */
int tg_instruction_set_index(void);

/* A fence, after which other threads see what store_bypassing() has written. */
void tg_finish_bypassing(void);

/* The tail of a kernel decays into denormal numbers, on which many processors are far slower. On
 * x86-64 and aarch64, the first function has this thread treat them as 0. It returns the state that
 * the second restores. */
unsigned tg_flush_denormals(void);
void tg_restore_denormals(unsigned state);
