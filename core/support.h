/* Errors, memory and small arithmetic that the whole core shares. */
#pragma once

#include "truegauss.h"

#include <stdint.h>

/* Marks a message for translation by the front end. */
#define N_(message) (message)

#define TG_PI 3.14159265358979323846

/* A picture's channels, and one for how much each pixel counts. */
#define TG_MAX_PLANES (TG_MAX_CHANNELS + 1)

/* Of every allocation: a cache line, and the widest vector. */
#define TG_ALIGNMENT 64

/* Both return false, so that a caller can return their result. */
bool tg_fail(TgError *error, TgStatus status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool tg_fail_memory(TgError *error, size_t bytes_needed);
/* Passes on the failure of a step, and adds `held` bytes to what it needed. Returns false. */
bool tg_fail_holding(TgError *error, size_t held);

/* NaN is out of every range. */
bool tg_check_range(const char *name, double value, double low, double high, TgError *error);

/* Overlays a caller's struct, which may be of an older, shorter release, on `defaults`. */
bool tg_adopt(void *defaults, const void *given, const char *name, TgError *error);

/* Saturating at SIZE_MAX, which no allocation can satisfy. */
size_t tg_size_add(size_t a, size_t b);
size_t tg_size_mul(size_t a, size_t b);

/* Allocations that are freed together. */
typedef struct {
  struct TgArenaBlock *blocks;
  size_t bytes; /* asked for so far, a request that failed included */
} TgArena;

/* Aligned and zeroed, or NULL. */
void *tg_arena_alloc(TgArena *arena, size_t count, size_t size);
/* Has `destroy` called on this allocation of an arena before it is freed. */
void tg_arena_on_clear(void *allocation, void (*destroy)(void *allocation));
void tg_arena_clear(TgArena *arena);

static inline int tg_min(int a, int b)
{
  return a < b ? a : b;
}

static inline int tg_max(int a, int b)
{
  return a > b ? a : b;
}

static inline int tg_ceil_div(int a, int b)
{
  return (a + b - 1) / b;
}

static inline int tg_round_up(int a, int multiple)
{
  return tg_ceil_div(a, multiple) * multiple;
}

static inline size_t tg_aligned(size_t bytes)
{
  return tg_size_add(bytes, TG_ALIGNMENT - 1) / TG_ALIGNMENT * TG_ALIGNMENT;
}

static inline size_t tg_sample_size(TgSampleType type)
{
  return type == TG_FLOAT ? sizeof(float) : sizeof(double);
}

/* A share of a kernel's weight that is lost in the rounding of this type. */
static inline double tg_negligible(TgSampleType type)
{
  return type == TG_FLOAT ? 1e-7 : 1e-16;
}

static inline void tg_set_sample(void *samples, TgSampleType type, size_t index, double value)
{
  if (type == TG_FLOAT)
    ((float *)samples)[index] = (float)value;
  else
    ((double *)samples)[index] = value;
}

static inline double tg_get_sample(const void *samples, TgSampleType type, size_t index)
{
  return type == TG_FLOAT ? ((const float *)samples)[index] : ((const double *)samples)[index];
}

/* The sample of a line of `length` that stands at `index` of its extension, or -1 for a zero. */
static inline int tg_fold(int index, int length, TgBoundary boundary)
{
  if (index >= 0 && index < length)
    return index;
  if (boundary == TG_BOUNDARY_ZERO)
    return -1;
  if (boundary == TG_BOUNDARY_CLAMP)
    return index < 0 ? 0 : length - 1;
  int period = boundary == TG_BOUNDARY_WRAP ? length : 2 * length;
  int phase = index % period;
  phase += phase < 0 ? period : 0;
  return phase < length ? phase : period - 1 - phase;
}
