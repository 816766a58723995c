#!/usr/bin/env bash
# Builds dist/velopir-VERSION-OS-ARCH.{tar.gz,zip}, each with both commands and the manual.
set -euo pipefail

version=${1:?usage: dist.sh VERSION}
command -v zip >/dev/null || { echo "dist.sh: the Windows archives need zip" >&2; exit 1; }
cd "$(dirname "$0")/.."
rm -rf dist

for os in linux darwin windows; do
  for arch in amd64 arm64; do
    name=velopir-$version-$os-$arch
    echo "$name"
    CGO_ENABLED=0 GOOS=$os GOARCH=$arch "${GO:-go}" build -trimpath -ldflags "-s -w ${LDFLAGS:-}" -o "dist/$name/" ./cmd/...
    cp -R README.md REPRODUCE.md CITATION.cff docs examples "dist/$name/"
    if [ "$os" = windows ]; then
      (cd dist && zip -qr "$name.zip" "$name")
    else
      tar -C dist -czf "dist/$name.tar.gz" "$name"
    fi
    rm -r "dist/$name"
  done
done

cd dist
if command -v sha256sum >/dev/null; then sha256sum velopir-*; else shasum -a 256 velopir-*; fi >SHA256SUMS
