#!/bin/sh
# Installs NSM Studio for this user, or replaces an earlier version. Needs no root.
set -eu
here=$(cd "$(dirname "$0")" && pwd -P)
data=${XDG_DATA_HOME:-$HOME/.local/share}
app=$data/nsm-studio-app
icons=$data/icons/hicolor/scalable/apps
mkdir -p "$data/applications" "$data/mime/packages" "$icons" "$HOME/.local/bin"

# Copied beside the old version first, so that a full disk leaves that one working.
rm -rf "$app.new"
mkdir "$app.new"
for part in _internal nsm nsm-gui nsm-studio.desktop nsm-studio.svg nsm-studio.xml \
  install.sh uninstall.sh LICENCE.txt THIRD-PARTY-LICENCES.txt; do
  cp -RP "$here/$part" "$app.new/"
done
rm -rf "$app"
mv "$app.new" "$app"

for program in nsm nsm-gui; do
  link=$HOME/.local/bin/$program
  if [ -e "$link" ] && [ "$(readlink "$link")" != "$app/$program" ]; then
    echo "$link is another program, and was left alone." >&2
  else
    ln -sf "$app/$program" "$link"
  fi
done

# The Desktop Entry Specification escapes a quoted argument twice.
quoted=$(printf '%s' "$app/nsm-gui" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
{
  grep -v '^Exec=' "$app/nsm-studio.desktop"
  printf 'Exec="%s" %%f\n' "$quoted"
} >"$data/applications/nsm-studio.desktop"
cp "$app/nsm-studio.xml" "$data/mime/packages/"
cp "$app/nsm-studio.svg" "$icons/"
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
echo "NSM Studio is in your applications menu. To remove it, run $app/uninstall.sh"
