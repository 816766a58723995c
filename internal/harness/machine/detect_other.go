//go:build !linux && !darwin && !windows

package machine

func detect() Machine { return Machine{} }
