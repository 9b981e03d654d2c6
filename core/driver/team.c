#include "team.h"

#include "base/sizes.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#define MAX_WORKERS 64

typedef struct {
  const TgRunOptions *options;
  TgJobFunc *func;
  const void *context;
  int count;
  double from, to;
  pthread_t caller;
  atomic_int next;
  atomic_bool cancelled;
} Team;

typedef struct {
  Team *team;
  int worker;
  pthread_t thread;
} Member;

static int processors(void)
{
#ifdef _WIN32
  return pthread_num_processors_np();
#else
  return (int)sysconf(_SC_NPROCESSORS_ONLN);
#endif
}

int tg_team_size(const TgRunOptions *options)
{
  int threads = options->threads > 0 ? options->threads : processors();
  return tg_max(1, tg_min(threads, MAX_WORKERS));
}

static bool report(const Team *team, int done)
{
  const TgRunOptions *options = team->options;
  double share = (double)done / team->count;
  return !options->progress ||
         options->progress(options->user, done == team->count
                                              ? team->to
                                              : team->from + share * (team->to - team->from));
}

static void work(int worker, int workers, void *data)
{
  (void)workers;
  Team *team = data;
  bool reports = pthread_equal(pthread_self(), team->caller);
  while (!team->cancelled) {
    int job = team->next++;
    if (job >= team->count)
      break;
    if ((reports && !report(team, job)) || !team->func(team->context, job, worker))
      team->cancelled = true;
  }
}

static void *run_member(void *data)
{
  Member *member = data;
  work(member->worker, 0, member->team);
  return NULL;
}

/* A thread that cannot be started leaves its share to the others. */
static void work_on_own_threads(Team *team, int workers)
{
  Member members[MAX_WORKERS];
  int started = 1;
  for (; started < workers; started++) {
    members[started] = (Member){team, .worker = started};
    if (pthread_create(&members[started].thread, NULL, run_member, &members[started]) != 0)
      break;
  }
  work(0, started, team);
  for (int i = 1; i < started; i++)
    pthread_join(members[i].thread, NULL);
}

bool tg_team_run(const TgRunOptions *options, int workers, TgJobFunc *func, const void *context,
                 int count, double from, double to)
{
  Team team = {options, func, context, count, from, to, pthread_self(), 0, false};
  workers = tg_min(workers, count);
  if (options->distribute && workers > 1)
    options->distribute(options->user, workers, work, &team);
  else
    work_on_own_threads(&team, workers);
  return !team.cancelled && report(&team, count);
}
