#!/bin/sh
# Removes what install.sh put in place. Projects and preferences stay.
set -eu
data=${XDG_DATA_HOME:-$HOME/.local/share}
app=$data/nsm-studio-app

for program in nsm nsm-gui; do
  link=$HOME/.local/bin/$program
  if [ "$(readlink "$link")" = "$app/$program" ]; then rm "$link"; fi
done
rm -f "$data/applications/nsm-studio.desktop" "$data/mime/packages/nsm-studio.xml" \
  "$data/icons/hicolor/scalable/apps/nsm-studio.svg"
rm -rf "$app"
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
echo "NSM Studio has been removed."
