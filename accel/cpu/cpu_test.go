package cpu_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/accel"
	"example.org/velopir/accel/cpu"
	"example.org/velopir/accel/internal/backendtest"
	"example.org/velopir/accel/lattigo"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/internal/gates/scheduler"
)

func backend(tb testing.TB, kernel string) accel.Backend {
	tb.Helper()
	b, err := cpu.New(kernel)
	if err != nil {
		tb.Fatal(err)
	}
	return b
}

func TestTruthTables(t *testing.T) {
	// Character i is the output for the inputs (i&1, i&2, i&4).
	tables := map[tfhe.Op]string{tfhe.AND: "0001", tfhe.OR: "0111", tfhe.XOR: "0110", tfhe.XNOR: "1001", tfhe.MUX: "00011011"}
	for _, p := range tfhe.Sets() {
		keys := backendtest.SharedKeys(p)
		e := keys.Load(t, backend(t, ""))
		for op, want := range tables {
			c, bits := backendtest.Independent(op, len(want))
			for i, got := range keys.Decrypt(keys.Run(t, e, c, bits, scheduler.Options{})) {
				if got != (want[i] == '1') {
					t.Errorf("%s %s on inputs %03b gave %v", p.Name, op, i, got)
				}
			}
		}
		b := circuit.NewBuilder(0)
		in := b.Input(2)
		got := keys.Decrypt(keys.Run(t, e, b.Build(in[0].Not(), in[1].Not()), []bool{false, true}, scheduler.Options{}))
		if !slices.Equal(got, []bool{true, false}) {
			t.Errorf("%s NOT gave %v", p.Name, got)
		}
	}
}

func TestEveryKernelEqualsLattigo(t *testing.T) {
	c, bits := backendtest.EveryGate()
	for _, p := range tfhe.Sets() {
		keys := backendtest.SharedKeys(p)
		want := keys.Run(t, keys.Load(t, lattigo.New()), c, bits, scheduler.Options{})
		for _, kernel := range cpu.Kernels() {
			e := keys.Load(t, backend(t, kernel))
			for _, options := range []scheduler.Options{{Parallelism: 1, Batch: 1}, {Parallelism: 1}, {Parallelism: 3, Batch: 2}} {
				if got := keys.Run(t, e, c, bits, options); !reflect.DeepEqual(got, want) {
					t.Errorf("%s on %s with %+v differs from lattigo", p.Name, kernel, options)
				}
			}
		}
	}
}

func TestBatchLargerThanTheScratchSpace(t *testing.T) {
	keys := backendtest.SharedKeys(tfhe.Paper())
	e := keys.Load(t, backend(t, ""))
	c, bits := backendtest.Independent(tfhe.MUX, 35)
	if !reflect.DeepEqual(keys.Run(t, e, c, bits, scheduler.Options{Parallelism: 1, Batch: 1000}), keys.Run(t, e, c, bits, scheduler.Options{Batch: 4})) {
		t.Error("the batch size changed the ciphertexts")
	}
}

func openBatch(tb testing.TB, e scheduler.Evaluator, keys backendtest.Keys, size int) (scheduler.Workspace, []scheduler.Gate) {
	tb.Helper()
	space, err := e.Begin(keys.Encrypt(make([]bool, 2*size)), 1+3*size)
	if err != nil {
		tb.Fatal(err)
	}
	gates := make([]scheduler.Gate, size)
	for i := range int32(size) {
		gates[i] = scheduler.Gate{Op: tfhe.AND, In: []scheduler.Operand{{Slot: 1 + 2*i, Sign: 1}, {Slot: 2 + 2*i, Sign: 1}}}
		gates[i].Out[0] = 1 + 2*int32(size) + i
	}
	return space, gates
}

func TestBootstrapAllocatesNothing(t *testing.T) {
	keys := backendtest.SharedKeys(tfhe.Paper())
	space, gates := openBatch(t, keys.Load(t, backend(t, "")), keys, 4)
	ctx := t.Context()
	if n := testing.AllocsPerRun(3, func() { _ = space.Bootstrap(ctx, gates) }); n != 0 {
		t.Errorf("%v allocations per batch", n)
	}
}

func TestCancelStopsWithinABatch(t *testing.T) {
	keys := backendtest.SharedKeys(tfhe.Paper())
	space, gates := openBatch(t, keys.Load(t, backend(t, "")), keys, 2)
	if err := space.Bootstrap(backendtest.EndsAfter(t.Context(), 100), gates); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the batch to stop part of the way through the key", err)
	}
}

func TestKernelOverride(t *testing.T) {
	t.Setenv("VELOPIR_KERNEL", "portable")
	if got := backend(t, "").Info().Kernel; got != "portable" {
		t.Errorf("got kernel %s", got)
	}
	t.Setenv("VELOPIR_KERNEL", "mmx")
	if _, err := cpu.New(""); err == nil || !strings.Contains(err.Error(), "VELOPIR_KERNEL") {
		t.Errorf("got %v, want an error that names the variable", err)
	}
}

// BenchmarkGate times AND gates on one thread, key switch included.
func BenchmarkGate(b *testing.B) {
	for _, p := range tfhe.Sets() {
		for _, kernel := range cpu.Kernels() {
			for _, batch := range []int{1, 4, 16, 32} {
				b.Run(fmt.Sprintf("params=%s/kernel=%s/batch=%d", p.Name, kernel, batch), func(b *testing.B) {
					keys := backendtest.SharedKeys(p)
					space, gates := openBatch(b, keys.Load(b, backend(b, kernel)), keys, batch)
					for b.Loop() {
						if err := space.Bootstrap(b.Context(), gates); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N*batch), "ms/gate")
				})
			}
		}
	}
}

// BenchmarkKeys times what the client and then the server do once per client.
func BenchmarkKeys(b *testing.B) {
	for _, p := range tfhe.Sets() {
		b.Run("params="+p.Name+"/step=generate", func(b *testing.B) {
			for b.Loop() {
				backendtest.NewKeys(p, "benchmark")
			}
		})
		b.Run("params="+p.Name+"/step=load", func(b *testing.B) {
			key, loader := backendtest.SharedKeys(p).Evaluation, backend(b, "")
			for b.Loop() {
				if _, err := loader.Load(b.Context(), key); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
