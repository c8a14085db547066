#!/bin/sh
# "@title@" for Nautilus and Caja, which take scripts from each user's own folder only.
exec @command@ "${1:-.}"
