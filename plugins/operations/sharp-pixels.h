/* Gives back their stored bits to the pixels that a filter leaves as they are. The way to the
 * working format and back changes the last ones, if floats have a tone curve. */
#pragma once

#include "transfer.h"

/* Call it once the transfer's area is rendered. `place` is that of its picture. */
void tg_restore_sharp_pixels(const TgTransfer *transfer, const TgPlace *place);
