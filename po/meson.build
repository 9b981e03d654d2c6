# Reading it here makes meson configure again when a language is added.
import('fs').read('LINGUAS')

# One catalogue serves the plug-in, the GEGL module and truegauss-batch.
import('i18n').gettext(
  meson.project_name(),
  args: [
    '--from-code=UTF-8',
    '--add-comments=Translators',
    '--keyword=_',
    '--keyword=N_',
    '--keyword=C_:1c,2',
    '--keyword=NC_:1c,2',
    '--keyword=g_dngettext:2,3',
  ],
  install_dir: locale_dir,
)
