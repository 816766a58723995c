package opencl

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"sync/atomic"

	"example.org/velopir/accel"
	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/tfhe"
)

// device is the backend. Runs that share it take turns, a launch at a time.
type device struct {
	info      cl.Device
	queue     *cl.Queue
	programs  map[shape]*program
	turn      chan struct{} // full while someone uses the queue and the kernels
	usedBytes atomic.Int64
}

// open builds and checks the kernels for each parameter set now, so that no
// timed step includes the compiler.
func open(info cl.Device, source sources, sets []tfhe.Params) (*device, error) {
	d := &device{info: info, programs: map[shape]*program{}, turn: make(chan struct{}, 1)}
	err := usable(info)
	if err == nil {
		d.queue, err = cl.NewQueue(info.ID)
	}
	if err != nil {
		return nil, d.explain(err)
	}
	for _, p := range sets {
		if d.programs[shapeOf(p)], err = d.build(source, p); err != nil {
			return nil, errors.Join(d.explain(err), d.close())
		}
		if err := d.selfCheck(p); err != nil {
			return nil, errors.Join(err, d.close())
		}
	}
	return d, nil
}

func usable(d cl.Device) error {
	var major, minor int
	if _, err := fmt.Sscanf(d.Version, "OpenCL %d.%d", &major, &minor); err != nil || major < 2 && minor < 2 {
		return fmt.Errorf("its version is %q, but OpenCL 1.2 is needed; update its driver or choose another device", d.Version)
	}
	switch hostIsLittleEndian := binary.NativeEndian.Uint16([]byte{1, 0}) == 1; {
	case !d.Available:
		return errors.New("it is not available; close what is using it or choose another device")
	case !d.Compiler:
		return errors.New("its driver has no compiler; install the full driver or choose another device")
	case d.LittleEndian != hostIsLittleEndian:
		return errors.New("its byte order is not the host's; choose another device")
	}
	return nil
}

func (d *device) close() error {
	var err error
	for _, p := range d.programs {
		if p != nil {
			err = errors.Join(err, p.rotate.Release(), p.keySwitch.Release())
		}
	}
	return errors.Join(err, d.queue.Release())
}

func (d *device) Info() accel.Info {
	return accel.Info{Backend: string(accel.GPU), Kernel: "opencl", Device: d.info.Name, DeviceType: typeName(d.info)}
}

// exclusively waits for the device's turn, unless ctx ends first.
func (d *device) exclusively(ctx context.Context, use func() error) error {
	select {
	case d.turn <- struct{}{}:
		defer func() { <-d.turn }()
	case <-ctx.Done():
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return d.explain(use())
}

// explain names the device in an error, and the remedy if memory ran out.
func (d *device) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case exhausted(err):
		return fmt.Errorf("OpenCL device %s: %w; close other sessions and programs that use it, or choose a smaller table, another device or the cpu backend", d.info.Name, err)
	default:
		return fmt.Errorf("OpenCL device %s: %w", d.info.Name, err)
	}
}
