#include "selection.h"

/* The copy stays out of the image. Undoing its insertion would select another channel. */
GimpChannel *tg_set_selection_aside(GimpImage *image)
{
  if (gimp_selection_is_empty(image))
    return NULL;
  GimpChannel *selection = gimp_channel_copy(GIMP_CHANNEL(gimp_image_get_selection(image)));
  gimp_selection_none(image);
  return selection;
}

void tg_select_by(GimpChannelOps operation, GimpChannel *channel)
{
  int x, y;
  gimp_drawable_get_offsets(GIMP_DRAWABLE(channel), &x, &y);
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(channel));
  gimp_channel_combine_masks(GIMP_CHANNEL(gimp_image_get_selection(image)), channel, operation, x,
                             y);
}

void tg_restore_selection(GimpChannel *selection)
{
  if (!selection)
    return;
  tg_select_by(GIMP_CHANNEL_OP_REPLACE, selection);
  gimp_item_delete(GIMP_ITEM(selection));
}
