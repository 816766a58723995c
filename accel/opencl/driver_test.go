package opencl

import (
	"errors"
	"reflect"
	"slices"
	"testing"
	"time"

	"example.org/velopir/accel/internal/backendtest"
	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// These tests make a real driver misbehave as others are reported to.

const (
	allocationFailure = cl.Status(-4)
	outOfResources    = cl.Status(-5)
	commandFailed     = cl.Status(-14)
)

// faultyQueue passes calls on to a real queue.
type faultyQueue struct {
	commandQueue
	clockRate  float64 // of the device's clock against the host's
	groups     []int   // of each kernel that ran
	failing    string  // the method that fails next
	status     cl.Status
	failed     bool
	laterCalls int // those after the failure
	released   chan struct{}
	hang       chan struct{} // if set, Release waits for it
}

func (q *faultyQueue) call(method string, pass func() error) error {
	if q.failed {
		q.laterCalls++
	} else if method == q.failing {
		q.failed = true
		return q.status
	}
	return pass()
}

func (q *faultyQueue) NewBuffer(words int) (b cl.Buffer, err error) {
	err = q.call("NewBuffer", func() error {
		b, err = q.commandQueue.NewBuffer(words)
		return err
	})
	return b, err
}

func (q *faultyQueue) Write(to cl.Buffer, offset int, words []uint32) error {
	return q.call("Write", func() error { return q.commandQueue.Write(to, offset, words) })
}

func (q *faultyQueue) Read(words []uint32, from cl.Buffer, offset int) error {
	return q.call("Read", func() error { return q.commandQueue.Read(words, from, offset) })
}

func (q *faultyQueue) Copy(to, from cl.Buffer, words int) error {
	return q.call("Copy", func() error { return q.commandQueue.Copy(to, from, words) })
}

func (q *faultyQueue) Run(k *cl.Kernel, groups, items int, buffers []cl.Buffer, numbers ...uint32) (time.Duration, error) {
	q.groups = append(q.groups, groups)
	start := time.Now()
	err := q.call("Run", func() error {
		_, err := q.commandQueue.Run(k, groups, items, buffers, numbers...)
		return err
	})
	return time.Duration(q.clockRate * float64(time.Since(start))), err
}

func (q *faultyQueue) Release() error {
	defer close(q.released)
	if q.hang != nil {
		<-q.hang
	}
	return q.commandQueue.Release()
}

// faultyBackend has contexts of its own, each with a faultyQueue.
func faultyBackend(t *testing.T) *backend {
	t.Helper()
	info := bestDevice(t)
	b := &backend{open: func() (*device, error) {
		d, err := open(info, kernelSources, []tfhe.Params{short()})
		if err == nil {
			d.queue = &faultyQueue{commandQueue: d.queue, clockRate: 1, released: make(chan struct{})}
		}
		return d, err
	}}
	t.Cleanup(func() { must(t, b.device.drop()) })
	return b
}

func queueOf(b *backend) *faultyQueue { return b.device.queue.(*faultyQueue) }

func TestLaunchesAtMostDouble(t *testing.T) {
	b, keys := faultyBackend(t), backendtest.SharedKeys(short())
	c, bits := backendtest.Independent(tfhe.AND, 14)
	keys.Run(t, keys.Load(t, b), c, bits, scheduler.Options{})
	launched, largest := queueOf(b).groups, 0
	for _, groups := range launched {
		if groups > max(1, 2*largest) {
			t.Fatalf("the kernels had %v work-groups", launched)
		}
		largest = max(largest, groups)
	}
	if slices.Max(launched) == 1 {
		t.Error("the launches never grew")
	}
}

func TestAWrongClockGivesNoKernelTime(t *testing.T) {
	b, keys := faultyBackend(t), backendtest.SharedKeys(short())
	e := keys.Load(t, b)
	c, bits := backendtest.Independent(tfhe.AND, 6)
	for rate, believed := range map[float64]bool{1: true, 1.0 / 42: false, 42: false, 0.4: false, 2: false} {
		queueOf(b).clockRate = rate
		_, stats, err := scheduler.Run(t.Context(), e, c, keys.Encrypt(bits), scheduler.Options{})
		must(t, err)
		if spent := stats.Device; (spent.Kernels != 0) != believed || spent.Transfers <= 0 {
			t.Errorf("a clock at %.2f times the host's gave %+v", rate, spent)
		}
	}
}

func TestASpoiledContextIsDroppedAndOpenedAgain(t *testing.T) {
	b, keys := faultyBackend(t), backendtest.SharedKeys(short())
	e := keys.Load(t, b)
	c, bits := backendtest.EveryGate() // has few inputs, so its slots grow and are copied
	want := onCPU(t, keys, c, bits)
	for method, status := range map[string]cl.Status{
		"NewBuffer": outOfResources, "Write": outOfResources, "Copy": outOfResources, "Run": outOfResources, "Read": commandFailed,
	} {
		d, q := b.device, queueOf(b)
		bystander, err := e.Begin(nil, 2)
		must(t, err)
		q.failing, q.status = method, status
		_, _, err = scheduler.Run(t.Context(), e, c, keys.Encrypt(bits), scheduler.Options{})
		expectError(t, err, status.Error(), "opens it again")
		if _, err := bystander.Read([]int32{0}); !errors.Is(err, errDropped) {
			t.Fatalf("%s: another run on that context got %v", method, err)
		}
		<-q.released
		for range d.buffers.Range {
			t.Errorf("%s: a buffer was not released", method)
		}
		must(t, bystander.Close())

		got := keys.Run(t, e, c, bits, scheduler.Options{})
		if !reflect.DeepEqual(got, want) || b.device == d || q.laterCalls > 0 {
			t.Errorf("%s: wrong ciphertexts, the same context, or %d calls to it after it failed", method, q.laterCalls)
		}
	}
}

func TestOnlyAFailedAllocationIsTriedAgain(t *testing.T) {
	keys := backendtest.SharedKeys(short())
	gates := []scheduler.Gate{{Op: tfhe.AND, Out: [tfhe.MaxOutputs]int32{1}}, {Op: tfhe.AND, Out: [tfhe.MaxOutputs]int32{2}}}
	for status, spoils := range map[cl.Status]bool{allocationFailure: false, outOfResources: true} {
		b := faultyBackend(t)
		space, err := keys.Load(t, b).Begin(keys.Encrypt([]bool{true}), 3) // holds all three slots from the start
		must(t, err)
		queueOf(b).failing, queueOf(b).status = "NewBuffer", status
		err = space.Bootstrap(t.Context(), gates)
		if (err != nil) != spoils || b.device.dropped.Load() != spoils {
			t.Errorf("after %v, got %v", status, err)
		}
		must(t, space.Close())
	}
}

func TestADriverThatHangsIsLeftBehind(t *testing.T) {
	b, keys := faultyBackend(t), backendtest.SharedKeys(short())
	_, err := b.working()
	must(t, err)
	q := queueOf(b)
	q.failing, q.status, q.hang = "Run", outOfResources, make(chan struct{})
	_, err = b.Load(t.Context(), keys.Evaluation)
	expectError(t, err, "CL_OUT_OF_RESOURCES", "has not released the context")
	c, bits := backendtest.Independent(tfhe.AND, 1)
	keys.Run(t, keys.Load(t, b), c, bits, scheduler.Options{})
	close(q.hang)
	<-q.released
}
