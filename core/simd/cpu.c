#include "routines.h"

#include <stdlib.h>
#include <string.h>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

extern const TgRoutines tg_routines_baseline_float, tg_routines_baseline_double,
    tg_routines_avx2_float, tg_routines_avx2_double, tg_routines_avx512_float,
    tg_routines_avx512_double;

static const struct {
  const char *name;
  const TgRoutines *by_type[2];
} instruction_sets[] = {
    {"baseline", {&tg_routines_baseline_float, &tg_routines_baseline_double}},
#ifdef __x86_64__
    {"avx2", {&tg_routines_avx2_float, &tg_routines_avx2_double}},
    {"avx512", {&tg_routines_avx512_float, &tg_routines_avx512_double}},
#endif
};

static int best_supported(void)
{
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
    return 0;
  bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return avx512 ? 2 : 1;
#else
  return 0;
#endif
}

static int best_allowed(void)
{
  int best = best_supported();
  const char *cap = getenv("TRUEGAUSS_ISA");
  for (int i = 0; cap && i < best; i++)
    if (strcmp(cap, instruction_sets[i].name) == 0)
      return i;
  return best;
}

const char *tg_instruction_set(void)
{
  return instruction_sets[best_allowed()].name;
}

const TgRoutines *tg_best_routines(TgSampleType type)
{
  return instruction_sets[best_allowed()].by_type[type];
}

#ifdef __x86_64__

#define FLUSH_TO_ZERO 0x8000U
#define DENORMALS_ARE_ZERO 0x0040U

unsigned tg_flush_denormals(void)
{
  unsigned state = _mm_getcsr();
  _mm_setcsr(state | FLUSH_TO_ZERO | DENORMALS_ARE_ZERO);
  return state;
}

void tg_restore_denormals(unsigned state)
{
  _mm_setcsr(state);
}

#else

unsigned tg_flush_denormals(void)
{
  return 0;
}

void tg_restore_denormals(unsigned state)
{
  (void)state;
}

#endif
