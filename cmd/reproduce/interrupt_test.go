//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

// TestInterruptedRunGoesOn starts its own binary again, as the command.
func TestInterruptedRunGoesOn(t *testing.T) {
	const line, path, repeats = "run long.yaml", "results/quick/long.csv", 60
	if os.Getenv("VELOPIR_TEST_CHILD") != "" {
		os.Args = strings.Fields("reproduce " + line)
		main()
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	inEmptyFolder(t)
	if err := os.WriteFile("long.yaml", []byte("run: circuit\nrepeats: 60\nparameter_sets: {short: {n: 150}}\naxes: {op: mux, level: none, params: short}"), 0o600); err != nil {
		t.Fatal(err)
	}
	onDisk := func() string {
		data, _ := os.ReadFile(path) // absent at first
		return string(data[:bytes.LastIndexByte(data, '\n')+1])
	}
	kept := ""
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		var printed bytes.Buffer
		child := exec.CommandContext(t.Context(), self, "-test.run=^TestInterruptedRunGoesOn$")
		child.Env, child.Stderr = append(os.Environ(), "VELOPIR_TEST_CHILD=1"), &printed
		if err := child.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); strings.Count(onDisk(), "\n") < strings.Count(kept, "\n")+2; time.Sleep(time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatal("no sample within a minute")
			}
		}
		_ = child.Process.Signal(syscall.SIGSTOP) // so that it cannot finish meanwhile
		expect(t, line, exitFailed, "another run is using")
		_, _ = child.Process.Signal(signal), child.Process.Signal(syscall.SIGCONT)
		_ = child.Wait()
		if code := child.ProcessState.ExitCode(); signal != syscall.SIGKILL && (code != exitInterrupted || !strings.Contains(printed.String(), "the same command")) {
			t.Fatalf("%v: exit %d after:\n%s", signal, code, &printed)
		}
		if !strings.HasPrefix(onDisk(), kept) {
			t.Fatalf("%v: samples were lost", signal)
		}
		kept = onDisk()
	}
	if err := os.WriteFile(path, []byte(kept+"synthetic,synth"), 0o600); err != nil {
		t.Fatal(err)
	}
	expect(t, line, 0, "on disk already")
	if all := fileText(t, path); !strings.HasPrefix(all, kept) || strings.Count(all, "\n") != 1+repeats {
		t.Errorf("in the end:\n%s", all)
	}
	expect(t, line, 0, "already complete") // which refuses a doubled repeat
}
