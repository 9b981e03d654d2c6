/* The argument `methods`: names with an optional K, such as "deriche:4, box:3, dct". */
#pragma once

#include "candidate.h"

/* An array of TgCandidate. "all", NULL or blank text gives every method at each usual K, and GIMP's
 * blur.
 * The error, of G_OPTION_ERROR, quotes the bad part. */
GArray *tg_parse_methods(const char *text, double gamma, GError **error);
