/* Arithmetic on counts and sizes. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Every allocation is aligned to this: a cache line, and the widest vector. */
#define TG_ALIGNMENT 64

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

/* These two saturate at SIZE_MAX, which no allocation can satisfy. */
static inline size_t tg_size_add(size_t a, size_t b)
{
  size_t sum;
  return __builtin_add_overflow(a, b, &sum) ? SIZE_MAX : sum;
}

static inline size_t tg_size_mul(size_t a, size_t b)
{
  size_t product;
  return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

static inline size_t tg_size_max(size_t a, size_t b)
{
  return a > b ? a : b;
}

static inline size_t tg_aligned(size_t bytes)
{
  return tg_size_add(bytes, TG_ALIGNMENT - 1) / TG_ALIGNMENT * TG_ALIGNMENT;
}
