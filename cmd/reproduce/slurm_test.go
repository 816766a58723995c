//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// submitted runs submit.sh with stand-ins for sbatch and reproduce, and returns the
// arguments of the array's sbatch and of the report's. scripts/slurm/test.sh has a real Slurm.
func submitted(t *testing.T, environment ...string) (array, report string) {
	t.Helper()
	dir := t.TempDir()
	for name, script := range map[string]string{
		"sbatch":    `echo "$* gres:${SBATCH_GRES:-}" >>"$RESULTS/calls"; echo 7`,
		"reproduce": "echo 600 1073741824",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.Command("../../scripts/slurm/submit.sh", "--offline")
	cmd.Env = append([]string{"PATH=" + dir + ":" + os.Getenv("PATH"), "REPRODUCE=reproduce", "RESULTS=" + dir}, environment...)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	array, report, _ = strings.Cut(fileText(t, filepath.Join(dir, "calls")), "\n")
	return array, report
}

func TestSlurmJobsAskForWhatTheyNeed(t *testing.T) {
	array, report := submitted(t, "SBATCH_OPTIONS=--gpus=1 -p big --gres gpu:2 -G1 --account=me", "SBATCH_GRES=gpu:3")
	if !strings.Contains(array, "--time=30 --mem=3072M --gpus=1 -p big --gres gpu:2 -G1 --account=me") || !strings.Contains(array, "gres:gpu:3") {
		t.Errorf("the array gets %s", array)
	}
	if !strings.Contains(report, "--mem=1G -p big --account=me ") || !strings.HasSuffix(report, "gres:\n") {
		t.Errorf("the report gets %s", report)
	}
	array, report = submitted(t, "SBATCH_OPTIONS=--mem-per-cpu=2G -p big", "SBATCH_TIMELIMIT=5", "REPORT_OPTIONS=-p small")
	if strings.Contains(array, "--mem=") || strings.Contains(array, "--time") || !strings.Contains(report, "--mem=1G -p small ") {
		t.Errorf("the array gets %s, and the report %s", array, report)
	}
}
