/* Gathers rows or columns into bundles, runs a line filter on them, and scatters them back. */
#include "engines/routines.h"
#include "routines.h"
#include "simd/bypass.h"
#include "simd/transpose.h"

extern const TgRoutines VARIANT(tg_routines);

#define GATHERED (TG_GATHERED_BYTES / TG_VECTOR_BYTES)
#define MAX_BUNDLES (GATHERED > TG_MAX_PLANES ? GATHERED : TG_MAX_PLANES)

/* How many rows ahead a column pass prefetches. The hardware does not, at such a stride. */
#define PREFETCH_ROWS 32
/* How many samples ahead a row pass prefetches. It reads more rows than the hardware follows. */
#define PREFETCH_SAMPLES (1024 / TG_REAL_BYTES)

typedef enum {
  GATHER,
  SCATTER,
  SCATTER_PAST_CACHE,
} Move;

ALWAYS_INLINE void scatter(Real *to, Vec value, int count, Move move)
{
  if (move == SCATTER_PAST_CACHE && count >= LANES)
    store_bypassing(to, value);
  else
    store_part(to, value, tg_min(count, LANES));
}

static inline Move scattering_of(const TgLines *lines)
{
  return lines->bypasses_cache ? SCATTER_PAST_CACHE : SCATTER;
}

typedef struct {
  Vec *bundles[MAX_BUNDLES];
  Vec *spare, *scratch;
} Buffers;

static Buffers lay_out(const TgLineFilter *filter, Vec *workspace, int bundles)
{
  Buffers buffers = {.spare = workspace + filter->headroom};
  for (ptrdiff_t b = 0; b < bundles; b++)
    buffers.bundles[b] = buffers.spare + (b + 1) * filter->capacity;
  buffers.scratch = workspace + (ptrdiff_t)(bundles + 1) * filter->capacity;
  return buffers;
}

static void extend(Vec *line, int length, int margin, TgBoundary boundary)
{
  Vec *after = line + length;
  for (int i = 0; i < margin; i++) {
    /* Past one length, the extension is copied from what is already extended. */
    switch (boundary) {
    case TG_BOUNDARY_MIRROR:
      line[-1 - i] = line[i];
      after[i] = after[-1 - i];
      break;
    case TG_BOUNDARY_CLAMP:
      line[-1 - i] = line[0];
      after[i] = after[-1];
      break;
    case TG_BOUNDARY_WRAP:
      line[-1 - i] = after[-1 - i];
      after[i] = line[i];
      break;
    default:
      line[-1 - i] = after[i] = zero;
    }
  }
}

/* The result may land in the spare buffer, which then trades places with the bundle's. */
static void filter_bundle(const TgLineFilter *filter, Buffers *buffers, int index, size_t column)
{
  Vec *line = buffers->bundles[index], *spare = buffers->spare;
  extend(line, filter->in_length, filter->pad, filter->boundary);
  for (const TgStage *stage = filter->stages; stage < filter->stages + filter->count; stage++) {
    for (int repeat = 0; repeat < stage->repeats; repeat++) {
      TgBundle bundle = {line - filter->pad, spare - filter->pad, buffers->scratch, column};
      extend(bundle.in, stage->in_length, stage->margin, filter->boundary);
      VARIANT(tg_routines).engine[stage->engine](stage, &bundle);
      Vec *result = spare;
      spare = line;
      line = result;
    }
  }
  buffers->bundles[index] = line;
  buffers->spare = spare;
}

/* Transposes one block between the image and the bundles. In the image it is `elements` groups of
 * samples in each row, from sample `at` on. In the bundles, element i is the vector
 * places[i][x]. */
ALWAYS_INLINE void move_block(Real *const *rows, int at, Vec *const *places, int x, int elements,
                              int group, Move move)
{
  Vec block[LANES];
  UNROLLED
  for (int i = 0; i < LANES / group; i++)
    block[i] = move == GATHER ? load_part(rows[i] + at, elements * group)
               : i < elements ? places[i][x]
                              : zero;
  transpose(block, group);
  UNROLLED
  for (int i = 0; i < LANES / group; i++) {
    if (move != GATHER) {
      scatter(rows[i] + at, block[i], elements * group, move);
    } else {
      prefetch(rows[i] + at + PREFETCH_SAMPLES, 1);
      if (i < elements)
        places[i][x] = block[i];
    }
  }
}

/* Moves rows to or from bundles, each of which holds `group` channels of LANES / group rows. If
 * fewer rows are left, the last is repeated, and so is stored more than once. */
ALWAYS_INLINE void move_rows(TgView view, int count, int width, int bundles, const Buffers *buffers,
                             int group, Move move)
{
  int side = LANES / group;
  Real *rows[LANES];
  Vec *places[LANES * TG_MAX_PLANES] = {0}; /* GCC 16 cannot tell that all in use get set */
  for (int i = 0; i < side; i++)
    rows[i] = row_at(view, tg_min(i, count - 1));
  for (int i = 0; i < side * bundles; i++)
    places[i] = buffers->bundles[i % bundles] + i / bundles;

  for (int x = 0; x < width; x += side) {
    int elements = tg_min(side, width - x) * bundles, i = 0;
    for (; i + side <= elements; i += side)
      move_block(rows, (x * bundles + i) * group, places + i, x, side, group, move);
    if (i < elements)
      move_block(rows, (x * bundles + i) * group, places + i, x, elements - i, group, move);
  }
}

ALWAYS_INLINE void filter_row_groups(const TgLineFilter *filter, const TgLines *lines, int group)
{
  int bundles = lines->channels / group;
  for (int y = 0; y < lines->count; y += LANES / group) {
    Buffers buffers = lay_out(filter, lines->workspace, bundles);
    move_rows(tg_rows_from(lines->in, y), lines->count - y, filter->in_length, bundles, &buffers,
              group, GATHER);
    for (int b = 0; b < bundles; b++)
      filter_bundle(filter, &buffers, b, 0);
    move_rows(tg_rows_from(lines->out, y), lines->count - y, filter->out_length, bundles, &buffers,
              group, scattering_of(lines));
  }
}

/* The more channels share a bundle, the fewer bundles compete for the cache. */
static void filter_rows(const TgLineFilter *filter, const TgLines *lines)
{
  if (lines->channels % 4 == 0)
    filter_row_groups(filter, lines, LANES < 4 ? LANES : 4);
  else
    filter_row_groups(filter, lines, 1);
}

ALWAYS_INLINE void move_columns(TgView view, int at, int samples, int height,
                                const Buffers *buffers, Move move)
{
  for (int y = 0; y < height; y++) {
    Real *row = row_at(view, y) + at;
    const char *ahead = (char *)(row_at(view, tg_min(y + PREFETCH_ROWS, height - 1)) + at);
    for (int byte = 0; byte <= TG_GATHERED_BYTES && move != SCATTER_PAST_CACHE;
         byte += TG_ALIGNMENT)
      __builtin_prefetch(ahead + tg_min(byte, samples * TG_REAL_BYTES - 1), 0, 2);

    UNROLLED
    for (int i = 0; i < samples; i += LANES) {
      Vec *place = buffers->bundles[i / LANES] + y;
      if (move != GATHER)
        scatter(row + i, *place, samples - i, move);
      else
        *place = load_part(row + i, tg_min(LANES, samples - i));
    }
  }
}

ALWAYS_INLINE void filter_gathered(const TgLineFilter *filter, const TgLines *lines, int at,
                                   int samples)
{
  Buffers buffers = lay_out(filter, lines->workspace, GATHERED);
  move_columns(lines->in, at, samples, filter->in_length, &buffers, GATHER);
  for (int i = 0; i < samples; i += LANES)
    filter_bundle(filter, &buffers, i / LANES, lines->column + at + i);
  move_columns(lines->out, at, samples, filter->out_length, &buffers, scattering_of(lines));
}

static void filter_columns(const TgLineFilter *filter, const TgLines *lines)
{
  int at = 0;
  for (; at + GATHERED * LANES <= lines->count; at += GATHERED * LANES)
    filter_gathered(filter, lines, at, GATHERED * LANES);
  if (at < lines->count)
    filter_gathered(filter, lines, at, lines->count - at);
}

const TgRoutines VARIANT(tg_routines) = {
    .lanes = LANES,
    .engine =
        {
            [TG_ENGINE_TAPS] = VARIANT(tg_run_taps),
            [TG_ENGINE_MULTIRATE] = VARIANT(tg_run_multirate),
            [TG_ENGINE_BOXES] = VARIANT(tg_run_boxes),
            [TG_ENGINE_POLES] = VARIANT(tg_run_poles),
            [TG_ENGINE_SPECTRUM] = VARIANT(tg_run_spectrum),
        },
    .convolve_rows = VARIANT(tg_convolve_rows),
    .tile_euler = VARIANT(tg_tile_euler),
    .mix_rows = VARIANT(tg_mix_rows),
    .filter_rows = filter_rows,
    .filter_columns = filter_columns,
};
