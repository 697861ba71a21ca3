#!/bin/sh
# Puts Wind Planner in this user's menu, and has it open .windplan files. It needs no administrator.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"
cat "$here/_internal/resources/icons/windplanner.svg" > "$data/icons/hicolor/scalable/apps/windplanner.svg"

cat > "$data/applications/windplanner.desktop" <<END
[Desktop Entry]
Type=Application
Name=Wind Planner
Comment=Plan a wind farm's layout
Exec="$here/windplanner" %f
Icon=windplanner
MimeType=application/x-windplan;
Categories=Science;Engineering;
END

cat > "$data/mime/packages/windplanner.xml" <<END
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-windplan">
    <comment>Wind Planner project</comment>
    <icon name="windplanner"/>
    <glob pattern="*.windplan"/>
  </mime-type>
</mime-info>
END

if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
echo "Wind Planner is in the menu, and opens .windplan files."
