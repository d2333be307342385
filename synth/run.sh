#!/bin/sh
# Repeats the measurement in this folder.
set -e
cd "$(dirname "$0")"

# ABC cannot read a library whose path has spaces or quotes, so work on a copy.
case $PWD in *[!A-Za-z0-9/._+@-]*)
    copy=$(mktemp -d /tmp/lrugen-XXXXXX)
    trap 'cp "$copy"/*.* .; rm -r "$copy"' EXIT
    cp ./*.* "$copy"
    sh "$copy/run.sh"
    exit
esac

export TMPDIR=.
{%- for step in steps %}
"${ {{- step.0.variable }}:-{{ step.0.program }}}" {{ step.1.join(" ") }}
{%- endfor %}

