#!/usr/bin/env bash
# Prints the two tables of the NEON section of docs/performance.md, on any Linux machine.
# On Debian 12 it needs gcc, qemu-user and llvm-19; LLVM=-22 would take another version.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/.."

llvm=${LLVM--19}
cores=(apple-m1 neoverse-n1 neoverse-v1 neoverse-v2)
for tool in gcc qemu-aarch64 "llvm-objdump$llvm" "llvm-mca$llvm"; do
  command -v "$tool" >/dev/null || { echo "$tool is not installed" >&2; exit 1; }
done
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

GOARCH=arm64 CGO_ENABLED=0 go test -c -tags noopencl -o "$scratch/cpu.test" ./accel/cpu
gcc -O2 -shared -fPIC -o "$scratch/count.so" scripts/count-instructions.c
# A benchmark enters this function when its timed loop starts and when it ends.
mark=$(go tool nm "$scratch/cpu.test" | awk '$3 == "testing.(*B).loopSlowPath" { print $1 }')

# instructions PARAMS KERNEL prints those of one AND gate, the mean of four.
instructions() {
  local gates=4
  GOGC=off qemu-aarch64 -plugin "$scratch/count.so,mark=$mark" "$scratch/cpu.test" \
    -test.run '^$' -test.bench "^BenchmarkGate\$/params=$1/kernel=$2/batch=1\$" -test.benchtime "${gates}x" \
    >/dev/null 2>"$scratch/counts" || { cat "$scratch/counts" >&2; exit 1; }
  awk -v gates=$gates '
    $1 == "instructions" { count[++marks] = $2 }
    END {
      if (marks < 2) { print "the benchmark did not run" >"/dev/stderr"; exit 1 }
      printf "%.0f\n", (count[marks] - count[1]) / gates
    }' "$scratch/counts"
}

echo "| Parameters | NEON | Portable Go | Share |"
echo "|---|---|---|---|"
for params in paper modern; do
  neon=$(instructions $params neon)
  portable=$(instructions $params portable)
  awk -v p=$params -v n="$neon" -v g="$portable" 'BEGIN { printf "| `%s` | %.1f million | %.1f million | %.2f |\n", p, n / 1e6, g / 1e6, n / g }'
done

# body FUNCTION INDEX prints one of a function's loops, without the loops inside it and
# without branches. The loops count from 1, in the order in which they end.
body() {
  "llvm-objdump$llvm" -d --no-show-raw-insn --disassemble-symbols="example.org/velopir/internal/fhe/kernel.$1.abi0" "$scratch/cpu.test" |
    awk -F '\t' -v wanted="$2" '
      /^ +[0-9a-f]+:/ {
        gsub(/[ :]/, "", $1)
        line["0x" $1] = ++lines
        if ($2 != "cbnz") { text[lines] = $2 " " $3; next }
        split($3, operands, " ")
        loops++
        for (i = line[operands[2]]; i < lines; i++) {
          if (loops == wanted && (i in text)) print text[i]
          delete text[i]
        }
      }'
}

printf '\n| Loop | Instructions |%s\n' "$(printf ' %s |' "${cores[@]}")"
printf '|---|---|%s\n' "$(printf -- '---|%.0s' "${cores[@]}")"
while read -r function index name; do
  body "$function" "$index" >"$scratch/loop.s"
  printf '| %s | %d |' "$name" "$(wc -l <"$scratch/loop.s")"
  for core in "${cores[@]}"; do
    "llvm-mca$llvm" -mtriple=aarch64 -mcpu="$core" -iterations=100 "$scratch/loop.s" |
      awk '/^Total Cycles:/ { printf " %.0f |", $3 / 100 }'
  done
  echo
done <<'LOOPS'
multiplyRowNEONN1024 1 Digits and first pass
multiplyRowNEONN1024 2 Middle pass
multiplyRowNEONN1024 5 Transpose and last pass
multiplyRowNEONN1024 4 Product with one key polynomial
addInverseNEONN1024 1 Inverse: first pass and transpose
addInverseNEONN1024 2 Inverse: middle pass
addInverseNEONN1024 4 Inverse: last pass and rounding
rotateDiffNEON 1 Rotation, 16 words
subtractRowsNEON 1 Key switch, 16 words of 4 rows
LOOPS
