/* Aligned memory. */
#include "sizes.h"
#include "truegauss.h"

#include <stdlib.h>

#ifdef __linux__
#include <sys/mman.h>
#elif defined(_WIN32)
#include <malloc.h>
#endif

#define HUGE_PAGE ((size_t)2 << 20)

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
