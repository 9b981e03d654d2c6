/* Shows ThreadSanitizer the order that GLib and GEGL give to our code. They are not instrumented,
 * and their locks are futexes, which it does not see.
 *
 * The linker sends our own calls of the functions below here. The locks
 * that those libraries take for themselves stay unseen on purpose: every thread passes through the
 * lock of GEGL's tile cache, and that chance order would hide races of ours. A function that is
 * missing here can cause a false report, but cannot hide a true one. */
#include <gegl.h>
#include <stdlib.h>

/* From sanitizer/tsan_interface.h, which clang-tidy's package lacks. */
void __tsan_acquire(void *address);
void __tsan_release(void *address);
const char *__tsan_default_suppressions(void);

/* What these libraries copy and free under their unseen locks is left out. No report is suppressed,
 * and every access that our code makes is checked, also in a callback from one of them. */
const char *__tsan_default_suppressions(void)
{
  return "called_from_lib:libglib-2.0.so\n"
         "called_from_lib:libgobject-2.0.so\n"
         "called_from_lib:libgegl-0.4.so\n"
         "called_from_lib:gegl-core.so\n"
         "called_from_lib:gegl-common.so\n"
         "called_from_lib:gegl-generated.so\n"
         "called_from_lib:transformops.so\n"
         "called_from_lib:libbabl-0.1.so\n";
}

#define WRAPPER(type, name, ...)   \
  type __real_##name(__VA_ARGS__); \
  type __wrap_##name(__VA_ARGS__); \
  type __wrap_##name(__VA_ARGS__)

/* What we free through GLib is ours, so it is not left out. */
WRAPPER(void, g_free, void *memory)
{
  free(memory);
}

WRAPPER(void, g_mutex_lock, GMutex *mutex)
{
  __real_g_mutex_lock(mutex);
  __tsan_acquire(mutex);
}

WRAPPER(gboolean, g_mutex_trylock, GMutex *mutex)
{
  gboolean is_locked = __real_g_mutex_trylock(mutex);
  if (is_locked)
    __tsan_acquire(mutex);
  return is_locked;
}

WRAPPER(void, g_mutex_unlock, GMutex *mutex)
{
  __tsan_release(mutex);
  __real_g_mutex_unlock(mutex);
}

WRAPPER(void, g_rec_mutex_lock, GRecMutex *mutex)
{
  __real_g_rec_mutex_lock(mutex);
  __tsan_acquire(mutex);
}

WRAPPER(void, g_rec_mutex_unlock, GRecMutex *mutex)
{
  __tsan_release(mutex);
  __real_g_rec_mutex_unlock(mutex);
}

WRAPPER(void, g_cond_wait, GCond *condition, GMutex *mutex)
{
  __tsan_release(mutex);
  __real_g_cond_wait(condition, mutex);
  __tsan_acquire(mutex);
}

WRAPPER(gboolean, g_once_init_enter, void *location)
{
  gboolean is_first = __real_g_once_init_enter(location);
  __tsan_acquire(location);
  return is_first;
}

WRAPPER(void, g_once_init_leave, void *location, gsize result)
{
  __tsan_release(location);
  __real_g_once_init_leave(location, result);
}

/* Work for GEGL's pool of threads. `started` and `finished` are two addresses, so that each part is
 * ordered against the caller and not against the other parts. */
typedef struct {
  GeglParallelDistributeFunc of_index;
  GeglParallelDistributeAreaFunc of_area;
  void *user;
  char started, finished;
} Work;

static void work_on_index(int index, int count, void *data)
{
  Work *work = data;
  __tsan_acquire(&work->started);
  work->of_index(index, count, work->user);
  __tsan_release(&work->finished);
}

static void work_on_area(const GeglRectangle *area, void *data)
{
  Work *work = data;
  __tsan_acquire(&work->started);
  work->of_area(area, work->user);
  __tsan_release(&work->finished);
}

WRAPPER(void, gegl_parallel_distribute, int most, GeglParallelDistributeFunc func, void *user)
{
  Work work = {.of_index = func, .user = user};
  __tsan_release(&work.started);
  __real_gegl_parallel_distribute(most, work_on_index, &work);
  __tsan_acquire(&work.finished);
}

WRAPPER(void, gegl_parallel_distribute_area, const GeglRectangle *area, double thread_cost,
        GeglSplitStrategy strategy, GeglParallelDistributeAreaFunc func, void *user)
{
  Work work = {.of_area = func, .user = user};
  __tsan_release(&work.started);
  __real_gegl_parallel_distribute_area(area, thread_cost, strategy, work_on_area, &work);
  __tsan_acquire(&work.finished);
}
