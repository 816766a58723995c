package opencl

import (
	"errors"
	"fmt"

	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/numeral"
)

var errNoRoom = errors.New("too little memory")

// exhausted reports whether memory ran out, by our count or by the driver's.
func exhausted(err error) bool {
	status, _ := errors.AsType[cl.Status](err)
	return status.Exhausted() || errors.Is(err, errNoRoom)
}

// buffer is device memory that counts against the device's size. The zero value is empty.
type buffer struct {
	cl.Buffer
	words int
}

func (b buffer) bytes() int64 { return int64(b.words) * cl.WordBytes }

func (d *device) freeBytes() int64 { return int64(d.info.GlobalMemory) - d.usedBytes.Load() }

// allocate keeps its own count, because drivers accept more than they can hold
// and fail later. It needs the device's turn.
func (d *device) allocate(what string, words int) (buffer, error) {
	b := buffer{words: words}
	if free := d.freeBytes(); b.bytes() > free {
		return buffer{}, fmt.Errorf("%w for %s: %s needed, %s of %s free", errNoRoom, what, numeral.Bytes(b.bytes()), numeral.Bytes(free), numeral.Bytes(int64(d.info.GlobalMemory)))
	}
	if largest := int64(d.info.MaxBuffer); b.bytes() > largest {
		return buffer{}, fmt.Errorf("%w for %s: %s needed in one buffer, %s allowed", errNoRoom, what, numeral.Bytes(b.bytes()), numeral.Bytes(largest))
	}
	var err error
	b.Buffer, err = d.queue.NewBuffer(words)
	if err != nil {
		return buffer{}, fmt.Errorf("%s for %s: %w", numeral.Bytes(b.bytes()), what, err)
	}
	d.buffers.Store(b.Buffer, true)
	d.usedBytes.Add(b.bytes())
	return b, nil
}

// need is a buffer, its name in errors, and the words that it must hold.
type need struct {
	buffer *buffer
	what   string
	words  int
}

// reserve makes each buffer large enough, and stops at the first failure. A buffer
// that grows loses what it held.
func (d *device) reserve(needs ...need) error {
	for _, n := range needs {
		if n.buffer.words >= n.words {
			continue
		}
		if err := d.release(n.buffer); err != nil {
			return err
		}
		grown, err := d.allocate(n.what, n.words)
		if err != nil {
			return err
		}
		*n.buffer = grown
	}
	return nil
}

// release empties the buffers. Those of a dropped context are left to drop, because a
// call to its driver may hang.
func (d *device) release(buffers ...*buffer) (err error) {
	for _, b := range buffers {
		if !d.dropped.Load() {
			err = errors.Join(err, d.releaseOnce(b.Buffer))
		}
		d.usedBytes.Add(-b.bytes())
		*b = buffer{}
	}
	return err
}

// releaseOnce lets a buffer's owner and drop both try to release it.
func (d *device) releaseOnce(b cl.Buffer) error {
	if _, held := d.buffers.LoadAndDelete(b); !held {
		return nil
	}
	return b.Release()
}
