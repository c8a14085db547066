#!/bin/sh
# "Browse game fonts" for Nautilus and Caja, which take scripts from each user's own folder only.
exec @browse_command@ "${1:-.}"
