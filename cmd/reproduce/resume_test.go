package main

import (
	"os"
	"strings"
	"testing"
)

func writeSpec(t *testing.T, text string) {
	t.Helper()
	if err := os.WriteFile("mine.yaml", []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestAnEditedSpecKeepsItsSamples(t *testing.T) {
	inEmptyFolder(t)
	const line, path = "run mine.yaml", "results/quick/mine.csv"
	const shared = "axes: {dataset: synthetic, mode: idm, engine: download}\noutputs: [{table: times}]\n"
	var before string
	for _, step := range []struct {
		edit, says string
		samples    int
	}{
		{"cases: [{M: [2, 4]}]", "2 samples to take", 2},
		{"cases: [{M: [8, 2, 4]}]", "1 sample to take", 3},
		{"cases: [{M: [8, 2, 4]}]\nrepeats: 2", "3 on disk already", 6},
		{"cases: [{M: 2}]\ntitle: Fewer", "already complete", 6},
	} {
		writeSpec(t, shared+step.edit)
		expect(t, line, 0, step.says)
		after := fileText(t, path)
		if !strings.HasPrefix(after, before) || strings.Count(after, "\n") != 1+step.samples {
			t.Fatalf("with %q the samples went from\n%s\nto\n%s", step.edit, before, after)
		}
		before = after
	}
	for edit, difference := range map[string]string{"seed: 2": "the seed differs (1, then 2)", "run: protocol": "run: query, then run: protocol"} {
		writeSpec(t, shared+"cases: [{M: 2}]\n"+edit)
		expect(t, line, exitFailed, difference, "--fresh")
	}
	if fileText(t, path) != before {
		t.Error("a refused run changed the samples")
	}
}

func TestCommandsRunOnlyWithTheFlag(t *testing.T) {
	inEmptyFolder(t)
	writeSpec(t, "run: command\ncommands: {rival: {args: [go, version]}}\naxes: {dataset: synthetic, mode: idm, M: 2}\noutputs: [{table: times}]")
	expect(t, "run mine.yaml", exitFailed, "--allow-commands", `rival: ["go" "version"]`)
	expect(t, "run mine.yaml --allow-commands", 0, "checked")
}
