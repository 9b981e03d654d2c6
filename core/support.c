#include "support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#include <sys/mman.h>
#elif defined(_WIN32)
#include <malloc.h>
#endif

#define HUGE_PAGE ((size_t)2 << 20)

struct TgArenaBlock {
  struct TgArenaBlock *next;
  void (*destroy)(void *allocation);
};

bool tg_fail(TgError *error, TgStatus status, const char *format, ...)
{
  if (error) {
    va_list arguments;
    va_start(arguments, format);
    *error = (TgError){.status = status};
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
  }
  return false;
}

bool tg_fail_memory(TgError *error, size_t bytes_needed)
{
  tg_fail(error, TG_ERROR_MEMORY, "out of memory: %zu bytes are needed", bytes_needed);
  if (error)
    error->bytes_needed = bytes_needed;
  return false;
}

bool tg_fail_holding(TgError *error, size_t held)
{
  if (error && error->status == TG_ERROR_MEMORY)
    tg_fail_memory(error, tg_size_add(error->bytes_needed, held));
  return false;
}

bool tg_check_range(const char *name, double value, double low, double high, TgError *error)
{
  return (value >= low && value <= high) ||
         tg_fail(error, TG_ERROR_ARGUMENT, "%s must be from %g to %g, not %g", name, low, high,
                 value);
}

bool tg_adopt(void *defaults, const void *given, const char *name, TgError *error)
{
  if (!given)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the %s is NULL", name);
  size_t known = *(const size_t *)defaults;
  size_t size = *(const size_t *)given;
  if (size <= sizeof(size_t) || size > known)
    return tg_fail(error, TG_ERROR_ARGUMENT,
                   "the %s has struct_size %zu: it is uninitialised, or of a later release", name,
                   size);
  memcpy(defaults, given, size);
  *(size_t *)defaults = known;
  return true;
}

size_t tg_size_add(size_t a, size_t b)
{
  size_t sum;
  return __builtin_add_overflow(a, b, &sum) ? SIZE_MAX : sum;
}

size_t tg_size_mul(size_t a, size_t b)
{
  size_t product;
  return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

void *tg_alloc(size_t bytes)
{
  if (bytes > PTRDIFF_MAX / 2)
    return NULL;
#ifdef _WIN32
  void *memory = _aligned_malloc(bytes ? bytes : 1, TG_ALIGNMENT);
#else
  bool huge = bytes >= HUGE_PAGE;
  void *memory = NULL;
  if (posix_memalign(&memory, huge ? HUGE_PAGE : TG_ALIGNMENT, bytes ? bytes : 1) != 0)
    return NULL;
#endif
#ifdef MADV_HUGEPAGE
  /* Faulting in an image 4 KiB at a time takes longer than blurring it. */
  if (huge)
    madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

void tg_free(void *memory)
{
#ifdef _WIN32
  _aligned_free(memory);
#else
  free(memory);
#endif
}

void *tg_arena_alloc(TgArena *arena, size_t count, size_t size)
{
  size_t bytes = tg_size_add(tg_size_mul(count, size), TG_ALIGNMENT);
  arena->bytes = tg_size_add(arena->bytes, bytes);
  struct TgArenaBlock *block = tg_alloc(bytes);
  if (!block)
    return NULL;
  memset(block, 0, bytes);
  block->next = arena->blocks;
  arena->blocks = block;
  return (char *)block + TG_ALIGNMENT;
}

void tg_arena_on_clear(void *allocation, void (*destroy)(void *allocation))
{
  ((struct TgArenaBlock *)((char *)allocation - TG_ALIGNMENT))->destroy = destroy;
}

void tg_arena_clear(TgArena *arena)
{
  while (arena->blocks) {
    struct TgArenaBlock *block = arena->blocks;
    arena->blocks = block->next;
    if (block->destroy)
      block->destroy((char *)block + TG_ALIGNMENT);
    tg_free(block);
  }
}
