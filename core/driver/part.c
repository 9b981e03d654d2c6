#include "part.h"

#include "base/error.h"

static void distribute_part(void *user, int max_workers, TgWorkFunc func, void *work)
{
  const TgRunOptions *whole = ((const TgPart *)user)->whole;
  whole->distribute(whole->user, max_workers, func, work);
}

static bool report_part(void *user, double fraction)
{
  const TgPart *part = user;
  return part->whole->progress(
      part->whole->user, fraction < 1 ? part->from + fraction * (part->to - part->from) : part->to);
}

TgRunOptions tg_part_options(TgPart *part, size_t held)
{
  TgRunOptions options = *part->whole;
  options.distribute = options.distribute ? distribute_part : NULL;
  options.progress = options.progress ? report_part : NULL;
  options.user = part;
  if (options.memory_limit > 0)
    options.memory_limit -= held - 1;
  return options;
}

bool tg_report_progress(const TgRunOptions *options, double fraction, TgError *error)
{
  return !options->progress || options->progress(options->user, fraction) ||
         tg_fail(error, TG_ERROR_CANCELLED, "cancelled");
}
