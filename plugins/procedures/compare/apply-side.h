/* What the buttons Apply A and Apply B do to the image. */
#pragma once

#include "candidate.h"

#include <libgimp/gimp.h>

/* Blurs the drawable in one undo step, as the preview shows it. */
gboolean tg_apply_candidate(const TgCandidate *candidate, const TgConditions *conditions,
                            GimpImage *image, GimpDrawable *drawable, GError **error);
