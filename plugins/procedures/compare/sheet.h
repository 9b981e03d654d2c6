/* The contact sheet: an image of every method's result and error. */
#pragma once

#include "score.h"

#include <libgimp/gimp.h>

/* A new image with each score's result and its difference from the reference, labeled. `region`
 * says where they were measured. */
GimpImage *tg_contact_sheet_new(const GPtrArray *scores, const TgConditions *conditions,
                                const char *region, GError **error);
