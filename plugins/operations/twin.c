#include "twin.h"

TgTwin tg_twin_at(int value)
{
  return (TgTwin){{value, value}, FALSE};
}

void tg_twin_note_read(TgTwin *twin, TgTwinName name)
{
  if (name == TG_TWIN_OUTPUT)
    twin->awaits_result = FALSE;
}

gboolean tg_twin_note_write(TgTwin *twin, TgTwinName name, int value)
{
  gboolean is_real =
      value != twin->copies[name] && !(name == TG_TWIN_RESULT && twin->awaits_result);
  twin->copies[name] = value;
  twin->awaits_result = is_real && name == TG_TWIN_OUTPUT;
  /* GIMP will write `result` next only if the config's copy differs. Until then, assume it does
   * not. */
  if (twin->awaits_result)
    twin->copies[TG_TWIN_RESULT] = value;
  return is_real;
}
