"""Makes the pictures of docs/variable.md: ninja -C build variable-pictures"""

import numpy as np
from automation.scripting import Gimp, apply, new_layer, read
from pictures.figures import DialogPictures, captioned_row, save_compact, save_fine
from skimage import data
from support import depths

SIGMA = 9
SHOWN = np.s_[20:400, 290:730]


class Pictures(DialogPictures):
    def test_beside_gimps(self) -> None:
        pixels, measured = depths.motorcycle()
        focus = float(measured[depths.ON_THE_MOTORCYCLE])
        ours = new_layer(pixels)
        by_map = {"shape": "map", "map": new_layer(measured[..., None], Gimp.Precision.U16_LINEAR)}
        apply("plug-in-truegauss-variable", ours, sigma=SIGMA, focus=focus, **by_map)

        gimps = new_layer(pixels)
        shares = depths.shares(measured, focus)
        effect = Gimp.DrawableFilter.new(gimps, "gegl:variable-blur", "")
        for name, value in {"radius": SIGMA, "high-quality": True, "linear-mask": True}.items():
            effect.get_config().set_property(name, value)
        effect.set_aux_input("aux", new_layer(shares[..., None], Gimp.Precision.FLOAT_LINEAR))
        gimps.merge_filter(effect)
        results = {"GIMP’s Variable Blur": read(gimps)[SHOWN], "Depth Blur": read(ours)[SHOWN]}
        save_fine("variable-motorcycle", captioned_row(results))

    def test_dialog(self) -> None:
        settings = {"Largest size (σ)": 7, "Keep sharp": "An ellipse", "Angle": -12}
        settings |= {"Center X": 0.54, "Center Y": 0.5, "Sharp width": 0.3, "Aspect": 2}
        picture = self.photograph("Depth Blur", data.chelsea() / 255, settings)
        save_compact("variable-dialog", picture)
