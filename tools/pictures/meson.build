foreach name, options : {
  'adaptive': [],
  'blur': [],
  'compare': ['--screen', '1320x780'],
  'derivative': [],
  'layers': [],
  'poisson': [],
  'readme': [],
  'sharpen': [],
  'variable': [],
}
  run_target(
    f'@name@-pictures',
    command: [python, gui_runner, '--whole-gimp', options, files(f'@name@.py')],
    env: session_env,
    depends: session_depends,
  )
endforeach

run_target(
  'language-screenshots',
  command: [python, files('language_screenshots.py')],
  env: build_env,
  depends: [session_depends, catalogs],
)
