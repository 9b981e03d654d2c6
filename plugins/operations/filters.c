#include "blur.h"
#include "operation.h"

const TgFilter *const tg_filters[] = {
    &tg_blur_filter,
    NULL,
};
