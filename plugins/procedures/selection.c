#include "selection.h"

GimpChannel *tg_set_selection_aside(GimpImage *image)
{
  if (gimp_selection_is_empty(image))
    return NULL;
  GimpChannel *selection = GIMP_CHANNEL(gimp_selection_save(image));
  gimp_selection_none(image);
  return selection;
}

void tg_select_exactly(GimpChannelOps operation, GimpItem *channel)
{
  gimp_context_push();
  gimp_context_set_feather(FALSE);
  gimp_image_select_item(gimp_item_get_image(channel), operation, channel);
  gimp_context_pop();
}

void tg_restore_selection(GimpImage *image, GimpChannel *selection)
{
  if (!selection)
    return;
  tg_select_exactly(GIMP_CHANNEL_OP_REPLACE, GIMP_ITEM(selection));
  gimp_image_remove_channel(image, selection);
}
