# shellcheck shell=bash
# public_names HEADER...: the functions that the headers declare, sorted.
public_names() {
  grep -h '^TG_API' "$@" | grep -oE '\btg_\w+' | sort
}
