/* Turns the rows of an image into columns. */
#pragma once

#include "truegauss.h"

/* `width` and `height` are those of `from`. */
void tg_transpose(TgView from, int width, int height, size_t pixel_size, TgView to);
