package kernel

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// These tests read the NEON kernel as text, so they run on every processor.
func neonAssembly(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("vector_arm64.s")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestNEONWordsAreWhatTheirCommentsSay(t *testing.T) {
	if _, err := exec.LookPath("llvm-mc"); err != nil {
		t.Skip("llvm-mc, LLVM's disassembler, is not installed")
	}
	assembly := neonAssembly(t)
	words := regexp.MustCompile(`WORD \$0x(\w{8}) // (.+)`).FindAllStringSubmatch(assembly, -1)
	if all := strings.Count(assembly, "WORD"); len(words) != all || all == 0 {
		t.Fatalf("%d of %d WORDs have a comment", len(words), all)
	}
	var code strings.Builder
	for _, word := range words {
		bits, err := strconv.ParseUint(word[1], 16, 32)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintln(&code, byte(bits), byte(bits>>8), byte(bits>>16), byte(bits>>24))
	}
	// With no extension named, it knows only ARMv8.0, which every arm64 processor runs.
	disassembler := exec.CommandContext(t.Context(), "llvm-mc", "--disassemble", "--triple=aarch64")
	disassembler.Stdin = strings.NewReader(code.String())
	output, err := disassembler.Output()
	if err != nil {
		t.Fatal(err)
	}
	decoded := regexp.MustCompile(`(?m)^\t(\w+)\t(.+)`).FindAllStringSubmatch(string(output), -1)
	if len(decoded) != len(words) {
		t.Fatalf("%d of %d WORDs are instructions", len(decoded), len(words))
	}
	for i, word := range words {
		if got := decoded[i][1] + " " + strings.TrimSpace(decoded[i][2]); got != word[2] {
			t.Fatalf("%s is %s", word[0], got)
		}
	}
}

// Linux would forgive the use of R18, but macOS and Windows would not.
func TestNEONLeavesReservedRegistersAlone(t *testing.T) {
	if used := regexp.MustCompile(`\b(R(1[678]|2[6-9]|30)\w*|g|RSP)\b`).FindString(neonAssembly(t)); used != "" {
		t.Errorf("the kernel uses %s", used)
	}
}
