package opencl

import (
	"fmt"
	"reflect"
	"sync"
	"testing"

	"example.org/velopir/accel/cpu"
	"example.org/velopir/accel/internal/backendtest"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/internal/gates/scheduler"
	"example.org/velopir/velopir"
)

func onCPU(tb testing.TB, keys backendtest.Keys, c *circuit.Circuit, bits []bool) []tfhe.LWE {
	tb.Helper()
	backend, err := cpu.New("")
	if err != nil {
		tb.Fatal(err)
	}
	return keys.Run(tb, keys.Load(tb, backend), c, bits, scheduler.Options{})
}

func TestEveryGateEqualsTheCPU(t *testing.T) {
	d := sharedDevice(t)
	t.Logf("%+v", d.Info())
	c, bits := backendtest.EveryGate()
	for _, p := range tfhe.Sets() {
		keys := backendtest.SharedKeys(p)
		if got := keys.Run(t, keys.Load(t, d), c, bits, scheduler.Options{}); !reflect.DeepEqual(got, onCPU(t, keys, c, bits)) {
			t.Errorf("%s: the ciphertexts differ from the CPU's", p.Name)
		}
	}
}

func TestLookup(t *testing.T) {
	rows := []velopir.Row{{ID: "north", Value: "1"}, {ID: "south", Box: velopir.Box{South: -2, North: 0, West: -1, East: 1}, Value: "2"}}
	lookUp(t, velopir.IdM, rows, velopir.ID("south"), velopir.LevelAll)
	lookUp(t, velopir.IntV, rows[1:], velopir.At(-1, 0), velopir.LevelOuterMid)
}

func lookUp(t *testing.T, mode velopir.Mode, rows []velopir.Row, target velopir.Target, level velopir.Level) {
	t.Helper()
	d := sharedDevice(t)
	table := velopir.Table{Mode: mode, Encoding: velopir.Unsigned, LocationBits: 2, Rows: rows}
	server, err := velopir.NewServer(table, velopir.Config{Engine: velopir.Gates, Params: velopir.Paper, Backend: d})
	must(t, err)
	client, err := velopir.NewClient(server.Public())
	must(t, err)
	session, err := server.Open(t.Context(), client.EvaluationKey(), client.PublicKey())
	must(t, err)
	defer func() { must(t, session.Close()) }()
	query, err := client.Query(target)
	must(t, err)
	reply, stats, err := session.Evaluate(t.Context(), query, velopir.Options{Level: level})
	must(t, err)
	if answer, err := client.Decrypt(query, reply); err != nil || !reflect.DeepEqual(answer.Values, []string{"2"}) {
		t.Errorf("got %q, %v; want 2", answer.Values, err)
	}
	if spent := stats.Device; spent.Kernels <= 0 || spent.Transfers <= 0 {
		t.Errorf("got %+v, want both kernels and transfers to be timed", spent)
	}
}

func TestGatesInFlight(t *testing.T) {
	keys := backendtest.SharedKeys(short())
	e := keys.Load(t, sharedDevice(t))
	c, bits := backendtest.Independent(tfhe.XOR, 7)
	want := onCPU(t, keys, c, bits)
	for _, test := range []struct {
		parallelism, batch int
		calls              []int
	}{
		{0, 0, []int{7}}, {3, 0, []int{3, 3, 1}}, {3, 1, []int{3, 3, 1}}, {3, 32, []int{3, 3, 1}}, {0, 4, []int{4, 3}},
	} {
		var calls []int
		got := keys.Run(t, e, c, bits, scheduler.Options{Parallelism: test.parallelism, Batch: test.batch, Progress: func(n int) { calls = append(calls, n) }})
		if !reflect.DeepEqual(calls, test.calls) || !reflect.DeepEqual(got, want) {
			t.Errorf("n_p %d, batch %d: ran %v gates at a time, want %v and the CPU's ciphertexts", test.parallelism, test.batch, calls, test.calls)
		}
	}
}

func TestConcurrentRunsShareAnEvaluator(t *testing.T) {
	keys := backendtest.SharedKeys(short())
	e := keys.Load(t, sharedDevice(t))
	var runs sync.WaitGroup
	for op := range tfhe.MUX + 1 {
		c, bits := backendtest.Independent(op, 8)
		want := onCPU(t, keys, c, bits)
		runs.Go(func() {
			got, _, err := scheduler.Run(t.Context(), e, c, keys.Encrypt(bits), scheduler.Options{Parallelism: 1 + int(op)})
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s: %v, or the ciphertexts differ from the CPU's", op, err)
			}
		})
	}
	runs.Wait()
}

func TestInputOfTheWrongLength(t *testing.T) {
	_, err := backendtest.SharedKeys(short()).Load(t, sharedDevice(t)).Begin([]tfhe.LWE{make(tfhe.LWE, 5)}, 2)
	expectError(t, err, "input 0 has 5 words")
}

// BenchmarkGate times AND gates on the best device, alone and eight to a compute unit.
func BenchmarkGate(b *testing.B) {
	d := sharedDevice(b)
	for _, p := range tfhe.Sets() {
		for _, count := range []int{1, 8 * int(d.info.ComputeUnits)} {
			b.Run(fmt.Sprintf("params=%s/type=%s/gates=%d", p.Name, d.Info().DeviceType, count), func(b *testing.B) {
				keys := backendtest.SharedKeys(p)
				c, bits := backendtest.Independent(tfhe.AND, count)
				e, inputs, spent := keys.Load(b, d), keys.Encrypt(bits), scheduler.DeviceTime{}
				for b.Loop() {
					_, stats, err := scheduler.Run(b.Context(), e, c, inputs, scheduler.Options{})
					must(b, err)
					spent.Kernels += stats.Device.Kernels
					spent.Transfers += stats.Device.Transfers
				}
				perGate := 1e3 / float64(b.N*count)
				b.ReportMetric(b.Elapsed().Seconds()*perGate, "ms/gate")
				b.ReportMetric(spent.Kernels.Seconds()*perGate, "kernel-ms/gate")
				b.ReportMetric(spent.Transfers.Seconds()*perGate, "transfer-ms/gate")
			})
		}
	}
}
