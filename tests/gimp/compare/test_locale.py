"""The report from Script-Fu, in a GIMP that writes decimal commas."""

import unittest

from automation.session import Session

SCRIPT = """
(let* ((image (car (gimp-image-new 40 30 RGB)))
       (layer (car (gimp-layer-new image "layer" 40 30 RGB-IMAGE 100 LAYER-MODE-NORMAL))))
  (gimp-image-insert-layer image layer 0 0)
  (display (car (plug-in-truegauss-compare #:run-mode RUN-NONINTERACTIVE #:image image
                  #:drawables (vector layer) #:sigma 2.5 #:methods "ebox:4"))))
"""


class DecimalComma(unittest.TestCase):
    def test_the_report_has_dots(self):
        with Session(lean=True) as session:
            german = session.decimal_comma()
            self.assertEqual(session.run("printf", "%.1f", 1, environment=german).stdout, "1,0")
            gimp = session.script_fu(SCRIPT, environment=german)
        self.assertEqual(gimp.returncode, 0, gimp.stderr)
        (row,) = [line for line in gimp.stdout.splitlines() if line.startswith("ebox")]
        # An extended box has exactly the variance that is asked for.
        self.assertRegex(row, r"^ebox,4,0\.0\d+,2\.5(,[^,]+){4},2\.5,linear$")
