#!/bin/sh
# The action turns this line into a warning in the report.
if [ -f /opt/daikon/absent ]; then
  echo "This image has no Daikon: $(cat /opt/daikon/absent)." >&2
  unset DAIKON_JAR
fi
exec "$@"
