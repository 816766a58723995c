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
	if b.Buffer, err = d.queue.NewBuffer(words); err != nil {
		return buffer{}, fmt.Errorf("%s for %s: %w", numeral.Bytes(b.bytes()), what, err)
	}
	d.usedBytes.Add(b.bytes())
	return b, nil
}

// reserve makes b hold at least so many words. It may lose what b held.
func (d *device) reserve(b *buffer, what string, words int) (err error) {
	if b.words >= words {
		return nil
	}
	if err := d.release(b); err != nil {
		return err
	}
	*b, err = d.allocate(what, words)
	return err
}

// release empties the buffers.
func (d *device) release(buffers ...*buffer) (err error) {
	for _, b := range buffers {
		if b.words > 0 {
			err = errors.Join(err, b.Release())
			d.usedBytes.Add(-b.bytes())
			*b = buffer{}
		}
	}
	return err
}
