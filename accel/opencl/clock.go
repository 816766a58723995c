package opencl

import (
	"sync"
	"time"

	"example.org/velopir/internal/gates/scheduler"
)

// The device's time for a run's kernels is believed if it lies between these shares of
// the time that the host waited for them. The wait also covers starting each kernel, so
// it is longer, but not by much. Apple's driver is reported to be off by about 42 times.
const (
	leastShareOfWait = 0.5
	mostShareOfWait  = 1.05
)

// clocks adds up a run's times. It is safe to share.
type clocks struct {
	mutex     sync.Mutex
	kernels   time.Duration // by the device's clock
	waited    time.Duration // the same kernels, by the host's clock
	transfers time.Duration // by the host's clock, which includes the driver's staging
}

// timeKernel calls run, which returns a kernel's time by the device's clock.
func (c *clocks) timeKernel(run func() (time.Duration, error)) error {
	start := time.Now()
	took, err := run()
	waited := time.Since(start)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.kernels += took
	c.waited += waited
	return err
}

func (c *clocks) timeTransfer(move func() error) error {
	start := time.Now()
	err := move()
	took := time.Since(start)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.transfers += took
	return err
}

// DeviceTime leaves out the kernels' time if the two clocks disagree about it.
func (c *clocks) DeviceTime() scheduler.DeviceTime {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	spent := scheduler.DeviceTime{Transfers: c.transfers}
	kernels, waited := c.kernels.Seconds(), c.waited.Seconds()
	if leastShareOfWait*waited <= kernels && kernels <= mostShareOfWait*waited {
		spent.Kernels = c.kernels
	}
	return spent
}
