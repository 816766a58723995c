// Package opencl bootstraps gates on an OpenCL 1.2 device.
package opencl

import (
	"errors"

	"example.org/velopir/accel"
)

// Device is one OpenCL device.
type Device struct {
	Index    int // its place in Devices, and a selector for New
	Name     string
	Platform string
	Type     string // GPU, CPU, accelerator or other
}

// Devices lists the devices of every platform.
func Devices() ([]Device, error) { return nil, errors.New("OpenCL is not available") }

// New opens the device with the given index or with the given text in its name.
func New(selector string) (accel.Backend, error) { return nil, errors.New("OpenCL is not available") }
