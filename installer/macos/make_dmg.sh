#!/bin/sh
# make_dmg.sh APP FOLDER IMAGE: a disk image of the folder, with the app and a link to drag it onto.
set -eu
ditto "$1" "$2/$(basename "$1")"
ln -s /Applications "$2/Applications"
hdiutil create -volname "Wind Planner" -srcfolder "$2" -format UDZO -ov "$3"
