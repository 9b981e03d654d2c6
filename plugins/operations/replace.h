/* The operation by which a procedure merges pixels that it has already mixed by the selection. It
 * puts out its aux pad, and keeps GIMP from mixing them again. */
#pragma once

#include <gegl.h>

#define TG_REPLACE_OPERATION "truegauss:replace"

void tg_register_replace_operation(GTypeModule *module);
