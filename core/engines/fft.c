#include "fft.h"

#include "base/samples.h"
#include "base/sizes.h"

#include <fftw3.h>
#include <pthread.h>

struct TgFft {
  fftwf_plan float_plans[2];
  fftw_plan double_plans[2];
};

/* A lock of our own would not do: FFTW has one planner for the whole process, which may hold other
 * users of it, or a second copy of this library. */
static void lock_planner(void)
{
  fftwf_make_planner_thread_safe();
  fftw_make_planner_thread_safe();
}

static void destroy(void *allocation)
{
  TgFft *fft = allocation;
  for (int i = 0; i < 2; i++) {
    if (fft->float_plans[i])
      fftwf_destroy_plan(fft->float_plans[i]);
    if (fft->double_plans[i])
      fftw_destroy_plan(fft->double_plans[i]);
  }
}

size_t tg_fft_reserve(int size)
{
  return ((size_t)4 << 20) + (size_t)size * 256;
}

TgFft *tg_fft_plan(TgArena *arena, TgSampleType type, int size, int lanes)
{
  TgFft *fft = tg_arena_alloc(arena, 1, sizeof *fft);
  if (!fft)
    return NULL;
  tg_arena_on_clear(fft, destroy);

  /* FFTW_ESTIMATE chooses the same algorithm every time, so results repeat exactly. It needs these
   * arrays only for their alignment, and does not touch them. */
  size_t bytes = tg_aligned((size_t)size * lanes * tg_sample_size(type));
  char *in = tg_alloc(2 * bytes);
  void *reserve = tg_alloc(tg_fft_reserve(size));
  bool planned = in && reserve;
  tg_free(reserve);

  /* Strides count complex numbers. */
  fftw_iodim axis = {size, lanes / 2, lanes / 2}, lines = {lanes / 2, 1, 1};
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, lock_planner);
  for (int i = 0; i < 2 && planned; i++) {
    int sign = i == 0 ? FFTW_FORWARD : FFTW_BACKWARD;
    unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
    void *out = in + bytes;
    if (type == TG_FLOAT)
      fft->float_plans[i] = fftwf_plan_guru_dft(1, &axis, 1, &lines, (void *)in, out, sign, flags);
    else
      fft->double_plans[i] = fftw_plan_guru_dft(1, &axis, 1, &lines, (void *)in, out, sign, flags);
    planned = fft->float_plans[i] || fft->double_plans[i];
  }

  tg_free(in);
  if (!planned)
    arena->bytes = tg_size_add(arena->bytes, 2 * bytes + tg_fft_reserve(size));
  return planned ? fft : NULL;
}

static void execute(const TgFft *fft, int direction, void *in, void *out)
{
  if (fft->float_plans[direction])
    fftwf_execute_dft(fft->float_plans[direction], in, out);
  else
    fftw_execute_dft(fft->double_plans[direction], in, out);
}

void tg_fft_forward(const TgFft *fft, void *in, void *out)
{
  execute(fft, 0, in, out);
}

void tg_fft_backward(const TgFft *fft, void *in, void *out)
{
  execute(fft, 1, in, out);
}

static int without_factors_to(int size, int largest)
{
  for (int factor = 2; factor <= largest; factor++)
    while (size % factor == 0)
      size /= factor;
  return size;
}

bool tg_fft_is_fast(int size)
{
  return without_factors_to(size, 13) == 1;
}

int tg_fft_fast_size(int size, int step)
{
  while (without_factors_to(size, 7) != 1)
    size += step;
  return size;
}
