#include "patches.h"

#include "base/samples.h"
#include "base/sizes.h"

#include <stdlib.h>

static void fill_weights(const TgMatrix *matrix, const TgPatch *patch, int first, TgSampleType type)
{
  for (int o = 0; o < patch->out_count; o++) {
    const TgMatrixRow *row = &matrix->rows[patch->out_first + o];
    int end = tg_min(first + patch->in_count, row->first + row->count);
    for (int i = tg_max(first, row->first); i < end; i++)
      tg_set_sample(patch->weights, type, (size_t)(i - first) * TG_PATCH_OUTPUTS + o,
                    row->weights[i - row->first]);
  }
}

/* Counts the patches, and returns the bytes of their weights. If `pool` is not NULL, it also makes
 * the patches, with their weights in the pool. */
static size_t cut(const TgMatrix *matrix, int block, TgSampleType type, TgPatches *patches,
                  char *pool)
{
  size_t bytes = 0;
  patches->count = 0;
  for (int out = 0; out < matrix->outputs; out += TG_PATCH_OUTPUTS) {
    int out_count = tg_min(TG_PATCH_OUTPUTS, matrix->outputs - out);
    int first = matrix->rows[out].first, end = first;
    for (const TgMatrixRow *row = &matrix->rows[out]; row < &matrix->rows[out + out_count]; row++) {
      first = tg_min(first, row->first);
      end = tg_max(end, row->first + row->count);
    }

    while (first < end) {
      int in = tg_fold(first, matrix->inputs, TG_BOUNDARY_WRAP);
      int in_count = tg_min(end - first, matrix->inputs - in);
      in_count = block ? tg_min(in_count, block - in % block) : in_count;
      if (pool) {
        TgPatch *patch = &patches->patches[patches->count];
        *patch = (TgPatch){in, in_count, out, out_count, false, pool + bytes};
        fill_weights(matrix, patch, first, type);
      }
      patches->count++;
      bytes += (size_t)in_count * TG_PATCH_OUTPUTS * tg_sample_size(type);
      first += in_count;
    }
  }
  return bytes;
}

static int by_input(const void *a, const void *b)
{
  const TgPatch *one = a, *other = b;
  if (one->in_first != other->in_first)
    return one->in_first - other->in_first;
  return (one->weights > other->weights) - (one->weights < other->weights);
}

bool tg_matrix_patches(const TgMatrix *matrix, int block, const TgLineSpec *spec,
                       TgPatches *patches)
{
  char *pool = tg_arena_alloc(spec->arena, cut(matrix, block, spec->type, patches, NULL), 1);
  bool *written = tg_arena_alloc(spec->arena, matrix->outputs, sizeof *written);
  patches->patches = tg_arena_alloc(spec->arena, patches->count, sizeof *patches->patches);
  if (!pool || !written || !patches->patches)
    return false;

  cut(matrix, block, spec->type, patches, pool);
  if (block)
    qsort(patches->patches, patches->count, sizeof *patches->patches, by_input);
  for (TgPatch *patch = patches->patches; patch < patches->patches + patches->count; patch++) {
    patch->adds = written[patch->out_first];
    written[patch->out_first] = true;
  }
  return true;
}
