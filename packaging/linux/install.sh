#!/bin/sh
# Puts Kingpost into this user's menu and lets it open .kingpost files. The program stays in this folder.
# With --remove, takes the entries away again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/kingpost.desktop
type=$data/mime/packages/kingpost.xml
icon=$data/icons/hicolor/256x256/apps/kingpost.png

if [ "${1:-}" = --remove ]; then
  rm -f "$entry" "$type" "$icon"
else
  mkdir -p "$(dirname "$entry")" "$(dirname "$type")" "$(dirname "$icon")"
  quoted=$(printf %s "$here/kingpost" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
  { grep -v '^Exec=' "$here/kingpost.desktop"; printf 'Exec="%s" %%f\n' "$quoted"; } >"$entry"
  cat "$here/kingpost.xml" >"$type"
  cat "$here/kingpost.png" >"$icon"
fi
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
