#!/bin/sh
# Terraform runs this file as the provider. It names no path of any machine, so its checksum is the same everywhere.
node=${GNMI_NODE:-node}
if ! command -v "$node" >/dev/null 2>&1; then
  # When a plugin fails to start, Terraform shows the first line of its standard output and hides its standard error.
  printf 'The gnmi provider runs on Node.js, but "%s" was not found. Put node on PATH, or set GNMI_NODE to its path.\n' "$node"
  exit 127
fi
case $0 in
  */*) here=${0%/*} ;;
  *) here=. ;;
esac
exec "$node" "$here/provider.cjs" "$@"
