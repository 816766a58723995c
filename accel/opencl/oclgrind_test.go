package opencl

import (
	"context"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// everyCheck leaves out bounds, which Oclgrind always checks.
var everyCheck = []string{"--check-api", "--data-races", "--uniform-writes", "--uninitialized"}

// underOclgrind reruns the test on the simulator, which reports what PoCL hides.
func underOclgrind(t *testing.T, options ...string) string {
	t.Helper()
	if _, err := exec.LookPath("oclgrind"); err != nil {
		unavailable(t, err)
	}
	bestDevice(t) // skips in a build that cannot load OpenCL
	return rerun(t, append([]string{"oclgrind", "--compute-units", "4", "--num-threads", "1"}, options...), cl.LibraryVariable+"=liboclgrind-rt.so")
}

// simulate compares gates on the simulator with the CPU's.
func simulate(t *testing.T, source sources, p tfhe.Params, ops ...tfhe.Op) error {
	t.Helper()
	runtime.LockOSThread() // Oclgrind keeps a context's shadow memory with the thread that made it
	defer runtime.UnlockOSThread()
	info := bestDevice(t)
	if !strings.Contains(info.Name, "Oclgrind") || typeName(info) != "CPU" {
		t.Fatalf("got the %s %s, want Oclgrind as a CPU", typeName(info), info.Name)
	}
	d, err := open(info, source, nil)
	must(t, err)
	defer func() { must(t, d.drop()) }()
	d.programs[shapeOf(p)], err = d.build(source, p)
	must(t, err)
	if used := d.programs[shapeOf(p)].rotate.LocalMemory; used != localBytes(p) || used > 32<<10 {
		t.Errorf("%s: %d bytes of local memory, want %d and at most 32 KiB", p.Name, used, localBytes(p))
	}
	return d.compare(func(ctx context.Context, key *tfhe.EvaluationKey) (scheduler.Evaluator, error) {
		e, err := d.newEvaluator(ctx, key)
		if err != nil {
			return nil, err
		}
		// All gates go in one launch. A second one would replace the buffer of samples
		// with a larger one, and Oclgrind then reports written words as uninitialised.
		e.(*evaluator).pace.limit = maxRotations
		return filled{e}, nil
	}, p, ops...)
}

// filled uploads every slot at once. After a write to part of a buffer, Oclgrind
// takes the rest for uninitialised, even once a kernel has written it.
type filled struct{ scheduler.Evaluator }

func (f filled) Begin(inputs []tfhe.LWE, maxSlots int) (scheduler.Workspace, error) {
	return f.Evaluator.Begin(slices.Concat(inputs, slices.Repeat(inputs[:1], maxSlots-1-len(inputs))), maxSlots)
}

// expectSilence fails on any line that the test framework did not print.
func expectSilence(t *testing.T, output string) {
	t.Helper()
	for line := range strings.Lines(output) {
		if !strings.HasPrefix(line, "=== RUN") && !strings.HasPrefix(line, "--- PASS") && line != "PASS\n" && !strings.HasPrefix(line, "coverage:") {
			t.Fatalf("Oclgrind reports:\n%.4000s", output)
		}
	}
}

func TestOclgrindFindsNothing(t *testing.T) {
	if !isChild() {
		expectSilence(t, underOclgrind(t, everyCheck...))
		return
	}
	for _, p := range tfhe.Sets() {
		p.LWEDimension = 2
		must(t, simulate(t, kernelSources, p, tfhe.XOR))
	}
}

func TestOclgrindFindsNothingInSmallWorkGroups(t *testing.T) {
	if !isChild() {
		expectSilence(t, underOclgrind(t, append([]string{"--max-wgsize", "24"}, everyCheck...)...))
		return
	}
	must(t, simulate(t, kernelSources, toy(), tfhe.AND, tfhe.MUX))
}

// mutant is the kernels with one mistake, and what Oclgrind must say of it.
type mutant struct {
	name           string
	source         sources
	option, report string
}

// mutate replaces occurrence number index of old.
func mutate(old, replacement string, index int) sources {
	const separator = "\x00"
	parts := strings.Split(kernelSources.rotate+separator+kernelSources.keySwitch, old)
	rotate, keySwitch, _ := strings.Cut(strings.Join(parts[:index+1], old)+replacement+strings.Join(parts[index+1:], old), separator)
	return sources{rotate, keySwitch}
}

// This shows that the tests above can fail, and that no barrier is spare.
func TestOclgrindCatchesMistakes(t *testing.T) {
	const barrier = "barrier(CLK_LOCAL_MEM_FENCE);"
	mutants := []mutant{
		{"past_the_end", mutate("output * SAMPLE_WORDS", "(output + 1) * SAMPLE_WORDS", 0), "--check-api", "Invalid write"},
		{"unwritten_body", mutate(" || degree == wanted", "", 0), "--uninitialized", "Uninitialized value"},
	}
	for i := range strings.Count(kernelSources.rotate+kernelSources.keySwitch, barrier) {
		mutants = append(mutants, mutant{fmt.Sprint("without_barrier_", i), mutate(barrier, "", i), "--data-races", "data race at local memory"})
	}
	p := toy()
	p.LWEDimension = 1
	for _, m := range mutants {
		t.Run(m.name, func(t *testing.T) {
			if isChild() {
				t.Log(simulate(t, m.source, p, tfhe.AND))
			} else if output := underOclgrind(t, m.option, "--max-errors", "1"); !strings.Contains(output, m.report) {
				t.Errorf("got no report of %q:\n%s", m.report, output)
			}
		})
	}
}
