package experiments

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
)

// TestMain lets the test binary stand in for a rival program.
func TestMain(m *testing.M) {
	if len(os.Args) < 3 || os.Args[1] != "rival" {
		os.Exit(m.Run())
	}
	if err := actAsRival(os.Args[2], os.Args[3:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(3)
	}
}

func actAsRival(act string, args []string) error {
	switch act {
	case "print":
		fmt.Println(strings.Join(args, "\n"))
	case "record":
		return os.WriteFile("arguments", []byte(strings.Join(args, "\n")), 0o600)
	case "sleep":
		pause, err := time.ParseDuration(args[0])
		time.Sleep(pause)
		return err
	case "abandon":
		child := exec.Command(os.Args[0], "rival", "sleep", "1m")
		child.Stdout = os.Stdout
		return child.Start()
	case "look-up":
		return lookUpAsRival(args[0], args[1])
	default:
		return errors.New("out of luck")
	}
	return nil
}

func lookUpAsRival(path, id string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	for _, row := range rows {
		if row[0] == id {
			fmt.Printf("{\"answer\": %q, \"query_bytes\": 11, \"reply_bytes\": 22}\n", row[1])
		}
	}
	return err
}

// rivalSpec has one command, which does the given act.
func rivalSpec(t *testing.T, timeout, further string, act ...string) []spec.Spec {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	args, err := json.Marshal(append([]string{self, "rival"}, act...))
	must(t, err)
	return ownSpec(t, fmt.Sprintf("run: command\ncommands: {rival: {args: %s, timeout: %s}}\naxes: {dataset: synthetic, mode: idm, M: 5}\n%s", args, timeout, further))
}

func TestARivalTakesTurnsAndIsChecked(t *testing.T) {
	temporary := t.TempDir()
	specs := rivalSpec(t, "1 min", "repeats: 2\ncases: [{engine: [tiles, rival, download]}]", "look-up", "{table}", "{id}")
	t.Setenv("TMPDIR", temporary)
	var turns []string
	for _, s := range run(t, specs) {
		turns = append(turns, fmt.Sprint(s.Engine, s.Repeat))
		if !s.Verified || s.SelfTimed || s.Engine == "rival" && (s.NP != 0 || s.QueryBytes != 11 || s.ReplyBytes != 22) {
			t.Errorf("got %+v", s)
		}
	}
	if got, want := strings.Join(turns, " "), "tiles1 rival1 download1 tiles2 rival2 download2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("the rival's copy of the table is left: %v", left)
	}
}

func TestArgumentsReachTheProgramWithoutAShell(t *testing.T) {
	specs := rivalSpec(t, "1 min", "seed: 9", "record", "--rows={M}", "{id}", "{seed}/{repeat}", "$HOME; echo *", "{{M}}", "", "{n_p}")
	workers := run(t, specs)[0].NP
	recorded, err := os.ReadFile(filepath.Join(specs[0].Commands["rival"].Dir, "arguments"))
	must(t, err)
	got := strings.Split(string(recorded), "\n")
	if want := []string{"--rows=5", got[1], "9/1", "$HOME; echo *", "{M}", "", strconv.Itoa(workers)}; !slices.Equal(got, want) || !strings.HasPrefix(got[1], "place ") {
		t.Errorf("got %q, want %q with an identifier second", got, want)
	}
}

func TestAProgramsOwnWordIsMarked(t *testing.T) {
	s := run(t, rivalSpec(t, "1 min", "", "print", `{"seconds": 1}`, `{"seconds": 1234.5, "public_bytes": 7}`, `{"log": "done"}`, "bye"))[0]
	if s.Seconds != 1234.5 || !s.SelfTimed || s.Verified || s.PublicBytes != 7 {
		t.Errorf("got %+v", s)
	}
}

func TestASilentProgramIsTimedByOurClock(t *testing.T) {
	start := time.Now()
	s := run(t, rivalSpec(t, "1 min", "", "sleep", "300ms"))[0]
	if s.Seconds < 0.3 || s.Seconds > time.Since(start).Seconds() || s.SelfTimed || s.Verified {
		t.Errorf("got %+v", s)
	}
}

func TestAFailingProgramLeavesNoSample(t *testing.T) {
	for _, c := range []struct {
		timeout string
		act     []string
		want    string
	}{
		{"100 ms", []string{"sleep", "20s"}, "stopped at its timeout of 100 ms"},
		{"1 min", []string{"fail"}, `exit status 3, after writing "out of luck"`},
		{"1 min", []string{"abandon"}, "left a process running"},
		{"1 min", []string{"print", `{"answer": "no"}`}, "wrong answer"},
		{"1 min", []string{"print", `{"answer": null}`}, "wrong answer"},
		{"1 min", []string{"print", `{"answer": true}`}, "must be a string"},
		{"1 min", []string{"print", `{"seconds": "1 s"}`}, "seconds must be a number"},
		{"1 min", []string{"print", `{"reply_bytes": -1}`}, "negative"},
	} {
		p := newTestPlan(t, rivalSpec(t, c.timeout, "", c.act...))
		err := p.Run(t.Context(), func(Progress) {})
		if err == nil || !strings.Contains(err.Error(), c.want) || len(samplesOf(t, p)) > 0 {
			t.Errorf("%q: got %v and the samples %v, want %q", c.act, err, samplesOf(t, p), c.want)
		}
	}
}

func TestProgramsNeedPermission(t *testing.T) {
	specs, dir := rivalSpec(t, "1 min", "", "record"), t.TempDir()
	for _, options := range []Options{{Results: dir}, {Results: dir, DryRun: true, Elsewhere: true}} {
		if _, err := NewPlan(t.Context(), specs, options); err == nil || !strings.Contains(err.Error(), "--allow-commands") {
			t.Errorf("%+v: got %v", options, err)
		}
	}
	if _, err := results.Read(dir); !errors.Is(err, results.ErrNoResults) {
		t.Errorf("the refused run wrote results: %v", err)
	}
	p, err := NewPlan(t.Context(), specs, Options{Results: dir, DryRun: true})
	must(t, err)
	if !strings.Contains(fmt.Sprint(p.Notes), `"record"`) || p.Run(t.Context(), func(Progress) {}) == nil {
		t.Errorf("a dry run should show the arguments and not run; its notes are %q", p.Notes)
	}
	absent := ownSpec(t, "run: command\ncommands: {rival: {args: [./absent]}}\naxes: {dataset: synthetic, mode: idm, M: 5}")
	if _, err := NewPlan(t.Context(), absent, Options{Results: dir, AllowCommands: true}); err == nil || !strings.Contains(err.Error(), "absent") {
		t.Errorf("a missing program: got %v", err)
	}
}
