/* Parameters as properties of a GEGL operation. */
#pragma once

#include "parameters.h"

#include <gegl.h>

GParamSpec *tg_property_new(const TgParameter *parameter);

void tg_property_get(const TgParameter *parameter, const void *settings, GValue *value);
void tg_property_set(const TgParameter *parameter, void *settings, const GValue *value);

/* A label without its mnemonic, for GIMP's editor, where ours could clash with its own. */
char *tg_plain_label(const char *label);
