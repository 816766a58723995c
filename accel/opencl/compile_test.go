package opencl

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.org/velopir/internal/fhe/tfhe"
)

// These tests compile the kernels for real GPUs, which need not be there, and read the result.

var compilers = []string{"clang-14", "clang-16"}

// Limits that tell a blow-up. Code can grow as a whole. Or a loop that should be unrolled
// can stay rolled, which hardly changes the size: then its array is indexed at run time,
// with several times the instructions for each butterfly.
const (
	mostInstructions = 3200
	mostLoops        = 14
)

// usage is what a compiled kernel needs.
type usage struct {
	Instructions, Loops int // as written, not as run
	Registers           int // vector registers; 0 if unknown
	ScalarRegisters     int
	LocalBytes          int
	Spills              int
	ScratchBytes        int
	IndexedRegisters    int // instructions that choose a register at run time
}

func (u usage) check() (err error) {
	for _, limit := range []struct {
		what      string
		got, most int
	}{
		{"spills", u.Spills, 0},
		{"bytes of scratch memory", u.ScratchBytes, 0},
		{"instructions that index registers", u.IndexedRegisters, 0},
		{"loops", u.Loops, mostLoops},
		{"instructions", u.Instructions, mostInstructions},
	} {
		if limit.got > limit.most {
			err = errors.Join(err, fmt.Errorf("%d %s, and at most %d are allowed", limit.got, limit.what, limit.most))
		}
	}
	return err
}

func runTool(t *testing.T, input, tool string, arguments ...string) string {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil {
		unavailable(t, err)
	}
	command := exec.CommandContext(t.Context(), tool, arguments...)
	command.Stdin = strings.NewReader(input)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%.4000s", tool, err, output)
	}
	return string(output)
}

func assemble(t *testing.T, compiler, source string, target ...string) string {
	t.Helper()
	options := strings.Fields("-x cl -cl-std=CL1.2 -cl-no-stdinc -include testdata/builtins.h -O3 -w -nogpulib -S -fverbose-asm -o - -")
	return runTool(t, source, compiler, slices.Concat(target, options)...)
}

func count(text, pattern string) int { return len(regexp.MustCompile(pattern).FindAllString(text, -1)) }

// total adds up the numbers that the pattern captures. There must be one, so that a
// compiler that words its report otherwise does not pass unread.
func total(t *testing.T, text, pattern string) (sum int) {
	t.Helper()
	matches := regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1)
	if len(matches) == 0 {
		t.Fatalf("the compiler reports nothing like %q", pattern)
	}
	for _, match := range matches {
		n, err := strconv.Atoi(match[1])
		must(t, err)
		sum += n
	}
	return sum
}

const instruction, loop = `\n\t[a-z@]`, `Loop Header`

func forAMD(t *testing.T, compiler, source string) usage {
	t.Helper()
	text := assemble(t, compiler, source, "--target=amdgcn-amd-amdhsa", "-mcpu=gfx1030")
	return usage{
		Instructions: count(text, instruction), Loops: count(text, loop), IndexedRegisters: count(text, `movrel|gpr_idx`),
		Registers: total(t, text, `\.vgpr_count: +(\d+)`), ScalarRegisters: total(t, text, `\.sgpr_count: +(\d+)`),
		LocalBytes:   total(t, text, `\.group_segment_fixed_size: +(\d+)`),
		Spills:       total(t, text, `gpr_spill_count: +(\d+)`),
		ScratchBytes: total(t, text, `\.private_segment_fixed_size: +(\d+)`),
	}
}

// forNVIDIA reads PTX, whose registers are virtual. Only NVIDIA's assembler tells the real
// ones and their spills, so those are checked where it is installed.
func forNVIDIA(t *testing.T, compiler, source string) usage {
	t.Helper()
	text := assemble(t, compiler, source, "--target=nvptx64-nvidia-nvcl", "-march=sm_75")
	u := usage{Instructions: count(text, instruction), Loops: count(text, loop), LocalBytes: total(t, text, `\.shared .*\[(\d+)\]`)}
	if strings.Contains(text, "__local_depot") {
		u.ScratchBytes = total(t, text, `__local_depot\d+\[(\d+)\]`)
	}
	if _, err := exec.LookPath("ptxas"); err != nil {
		t.Log("registers and spills are not checked:", err)
		return u
	}
	report := runTool(t, text, "ptxas", "-v", "-arch=sm_89", "-o", filepath.Join(t.TempDir(), "kernel"), "-")
	u.Registers, u.Spills = total(t, report, `Used (\d+) registers`), total(t, report, `(\d+) bytes spill`)
	return u
}

var targets = map[string]func(t *testing.T, compiler, source string) usage{"amdgcn": forAMD, "nvptx64": forNVIDIA}

func TestKernelsFitRealGPUs(t *testing.T) {
	for _, p := range tfhe.Sets() {
		for kernel, source := range map[string]string{
			"blind_rotate": withGroup(macros(p)+kernelSources.rotate, rotateGroup(p)),
			"key_switch":   withGroup(macros(p)+kernelSources.keySwitch, switchGroup),
		} {
			for target, compile := range targets {
				for _, compiler := range compilers {
					t.Run(strings.Join([]string{kernel, p.Name, target, compiler}, "/"), func(t *testing.T) {
						t.Parallel()
						u := compile(t, compiler, source)
						t.Logf("%+v", u)
						must(t, u.check())
					})
				}
			}
		}
	}
}

// This shows that the test above can fail.
func TestCompilingCatchesMistakes(t *testing.T) {
	rolled := mutate("b < MOST_BUTTERFLIES; b++) if (b < stages << (stages - 1))", "b < stages << (stages - 1); b++)", 0)
	inMemory := mutate("int first_residues", "volatile int first_residues", 0)
	doubled := mutate("for (int prime", "UNROLL for (int prime", 0)
	crowded := mutate("__kernel ", "__kernel __attribute__((amdgpu_num_vgpr(64))) ", 0)
	for name, c := range map[string]struct {
		source                 sources
		target, compiler, want string
	}{
		"a bound from an argument, clang 14": {rolled, "amdgcn", "clang-14", "index registers"},
		"a bound from an argument, clang 16": {rolled, "amdgcn", "clang-16", "loops"},
		"an array in memory on AMD":          {inMemory, "amdgcn", "clang-16", "scratch memory"},
		"an array in memory on NVIDIA":       {inMemory, "nvptx64", "clang-16", "scratch memory"},
		"the code twice":                     {doubled, "amdgcn", "clang-16", "instructions, and"},
		"too few registers":                  {crowded, "amdgcn", "clang-16", "spills"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := tfhe.Paper()
			expectError(t, targets[c.target](t, c.compiler, withGroup(macros(p)+c.source.rotate, rotateGroup(p))).check(), c.want)
		})
	}
}
