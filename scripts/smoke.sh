#!/usr/bin/env bash
# Takes an executable from an empty folder through init, a green run and a red one.
set -euo pipefail
aver=$(realpath "$1")
PATH="$(realpath "$(dirname "$0")/../node_modules/deno"):$PATH"
project=$(mktemp -d)
trap 'rm -rf "$project"' EXIT
cd "$project"

"$aver" --version
"$aver" init --domain cart --runner deno --assert node
"$aver" run
sed -i.old 's/hasItem({ name: "second"/hasItem({ name: "third"/' tests/cart.spec.ts
status=0
"$aver" run || status=$?
test "$status" = 1
