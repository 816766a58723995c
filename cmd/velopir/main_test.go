package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/spf13/pflag"
)

// output can be read while a command is writing to it.
type output struct {
	mutex   sync.Mutex
	buffer  bytes.Buffer
	onWrite func(soFar string)
}

func (o *output) Write(p []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.buffer.Write(p)
	if o.onWrite != nil {
		o.onWrite(o.buffer.String())
	}
	return len(p), nil
}

func (o *output) String() string {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.buffer.String()
}

// invocation is one run of the command.
type invocation struct {
	stdin    string
	terminal bool
	args     []string
	out, err output
	code     int
}

func (i *invocation) run(ctx context.Context, line string, more ...string) *invocation {
	i.args = append(strings.Fields(line), more...)
	i.code = run(ctx, i.args, &console{in: strings.NewReader(i.stdin), out: stream{&i.out, i.terminal}, err: stream{&i.err, i.terminal}})
	return i
}

// invoke splits line at its spaces, and takes the further arguments as they are.
func invoke(t *testing.T, line string, more ...string) *invocation {
	t.Helper()
	return new(invocation).run(t.Context(), line, more...)
}

func invokeOn(t *testing.T, table, line string) *invocation {
	t.Helper()
	return (&invocation{stdin: table}).run(t.Context(), "lookup --data - "+line)
}

func (i *invocation) expect(t *testing.T, code int, out string, inErr ...string) *invocation {
	t.Helper()
	if i.code != code || i.out.String() != out {
		t.Errorf("%q: exit code %d with %q, want %d with %q; it said:\n%s", i.args, i.code, &i.out, code, out, &i.err)
	}
	for _, want := range inErr {
		if !strings.Contains(i.err.String(), want) {
			t.Errorf("%q did not say %q, but:\n%s", i.args, want, &i.err)
		}
	}
	return i
}

func (i *invocation) outcome(t *testing.T) (o outcome) {
	t.Helper()
	if err := json.Unmarshal([]byte(i.out.String()), &o); err != nil {
		t.Fatalf("%q: %v; it said:\n%s", i.args, err, &i.err)
	}
	return o
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestMistakesExitWith2AndNameTheirCause(t *testing.T) {
	for line, want := range map[string]string{
		"lokup":                                        "Did you mean",
		"completion tcsh":                              "name a shell",
		"lookup":                                       "--at LAT,LON or --id TEXT",
		"lookup --id=":                                 "--at LAT,LON or --id TEXT",
		"lookup --at 1,2 --id x":                       "not both",
		"lookup --at 1, 2":                             `unexpected argument "2"`,
		"lookup places.csv --id x":                     "--data",
		"lookup --at 91,0":                             "--at:",
		"lookup --at north":                            "--at:",
		"lookup --id x --colour":                       "velopir lookup --help",
		"lookup --id x --data=":                        "--data is empty",
		"lookup --id x --data absent.csv":              "absent.csv",
		"lookup --id x --value absent":                 "absent",
		"lookup --id x --engine fast":                  "choose from direct, gates",
		"lookup --id x --level none":                   "--level needs --engine gates",
		"lookup --id x --backend lattigo":              "--backend lattigo needs --engine gates",
		"lookup --id x --kernel sse":                   "sse",
		"lookup --id x --engine gates --overlap all":   "needs the direct engine",
		"lookup --id x --mode cov":                     "goes with --at",
		"lookup --id x --by-position":                  "goes with --at",
		"lookup --at 1,2 --mode idm":                   "goes with --id",
		"lookup --at 1,2 --bits 33":                    "from 2 to 32",
		"lookup --at 1,2 --bits 8":                     "--bits sets l_I",
		"serve --listen 8470":                          "HOST:PORT",
		"serve --listen 127.0.0.1:0 --tls-cert c.pem":  "both --tls-cert and --tls-key",
		"serve --listen 127.0.0.1:0 --timeout 0s":      "--timeout",
		"serve --listen 127.0.0.1:0 --max-keys 2":      "--max-keys needs --engine gates",
		"serve --listen 127.0.0.1:0 --concurrency 0":   "from 1 to",
		"query --id x":                                 "--server",
		"query --id x --server nowhere":                "not a server's URL",
		"query --id x --server x --ca-file main.go":    "no PEM certificate",
		"query --id x --server x --ca-file absent.pem": "absent.pem",
	} {
		invoke(t, line).expect(t, exitError, "", want)
	}
}

func TestVersionHelpAndCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"--version":                     `^velopir \S+ \(commit .*\)\n$`,
		"":                              `Examples:\n  velopir lookup`,
		"lookup --help":                 `Examples:\n  velopir lookup`,
		"serve --help":                  `(?s)Examples:\n  velopir serve.*default "127\.0\.0\.1:`,
		"help query":                    `Examples:\n  velopir query`,
		"completion bash":               `__start_velopir`,
		"completion zsh":                `#compdef velopir`,
		"__complete lookup --overlap s": `^smallest\nfirst\nall\nerror\nxor\n`,
	} {
		if i := invoke(t, line); i.code != 0 || !regexp.MustCompile(want).MatchString(i.out.String()) {
			t.Errorf("%q: exit code %d with\n%s\nwant %s", line, i.code, &i.out, want)
		}
	}
}

func TestEveryFlagIsInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/command.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, cmd := range newRootCommand(&console{}).Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !regexp.MustCompile("`--" + flag.Name + "[` ]").Match(manual) {
				t.Errorf("docs/command.md leaves out %s --%s", cmd.Name(), flag.Name)
			}
		})
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestAnAnswerThatCannotBeWrittenIsAnError(t *testing.T) {
	var said output
	if code := run(t.Context(), []string{"lookup", "--id", "rome"}, &console{out: stream{Writer: fullDisk{}}, err: stream{Writer: &said}}); code != exitError {
		t.Errorf("exit code %d; it said:\n%s", code, &said)
	}
}
