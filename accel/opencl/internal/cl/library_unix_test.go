//go:build linux && !android && (amd64 || arm64) && !noopencl

package cl

import (
	"syscall"
	"testing"
)

func TestSignalHandlersComeBack(t *testing.T) {
	const signal, ignore = int32(syscall.SIGFPE), 1 // the handler is the struct's first word
	restore := SaveSignalHandlers()
	var before, during, after signalAction
	sigaction(signal, &signalAction{ignore}, &before)
	sigaction(signal, nil, &during)
	restore()
	sigaction(signal, nil, &after)
	if before[0] == ignore || during[0] != ignore || after[0] != before[0] {
		t.Errorf("the handler went from %#x through %#x to %#x", before[0], during[0], after[0])
	}
}
