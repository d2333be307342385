#!/bin/sh
# Makes kernels.trace.xz again. Needs x86-64 Linux, a C compiler, Valgrind and xz.
# The addresses depend on the compiler: the file here is from GCC 12.2 and Valgrind 3.19.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cc -O1 -static -nostdlib -fno-stack-protector -o kernels "$here/kernels.c"
valgrind --tool=lackey --trace-mem=yes --log-file=kernels.trace ./kernels
# Only the data accesses are kept, to keep the file small.
grep '^ [LSM]' kernels.trace | xz -9e >kernels.trace.xz
mv kernels.trace.xz "$here"
