/* Aligned memory. tg_alloc() and tg_free() are public. */
#pragma once

#include "truegauss.h"

/* Allocates, unless that and the `held` bytes already taken would pass the options' limit. Returns
 * NULL with an error. */
void *tg_alloc_within(size_t bytes, size_t held, const TgRunOptions *options, TgError *error);
