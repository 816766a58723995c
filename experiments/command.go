package experiments

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

// command is another program, started anew for each sample.
type command struct {
	spec.Program
	tablePath string // empty unless an argument asks for the table
}

// checkCommands refuses to start a spec's programs unasked, and finds a missing one early.
func (p *Plan) checkCommands(context.Context) error {
	var lines []string
	for _, e := range p.Experiments {
		for _, job := range e.Jobs {
			if job.program == nil {
				continue
			}
			line := fmt.Sprintf("%s: %q", job.Config.Engine, job.program.Args)
			if !slices.Contains(lines, line) {
				lines = append(lines, line)
			}
			if p.options.AllowCommands && !p.options.Elsewhere {
				if err := findProgram(*job.program); err != nil {
					return fmt.Errorf("%s, command %s: %w", e.Record.Spec.Name, job.Config.Engine, err)
				}
			}
		}
	}
	if len(lines) == 0 || p.options.AllowCommands {
		return nil
	}
	message := "other programs, with your rights, only with --allow-commands:\n  " + strings.Join(lines, "\n  ")
	if p.options.DryRun && !p.options.Elsewhere {
		p.Notes = append(p.Notes, "This run starts "+message)
		return nil
	}
	return errors.New("this run starts " + message)
}

func findProgram(program spec.Program) error {
	name := program.Args[0]
	if strings.Contains(name, "{") {
		return nil // only a sample can fill it in
	}
	if filepath.Base(name) != name && !filepath.IsAbs(name) {
		name = program.Dir + string(filepath.Separator) + name // Join would drop a leading ./
	}
	_, err := exec.LookPath(name)
	return err
}

func openCommand(program spec.Program, table *loadedTable) (*command, error) {
	c := &command{Program: program}
	if !program.Uses("table") {
		return c, nil
	}
	file, err := os.CreateTemp("", "velopir-table-*.csv")
	if err != nil {
		return nil, err
	}
	c.tablePath = file.Name()
	_, err = table.writeCSV(file)
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, errors.Join(err, c.close())
	}
	return c, nil
}

func (c *command) close() error {
	if c.tablePath == "" {
		return nil
	}
	return os.Remove(c.tablePath)
}

func (c *command) ask(ctx context.Context, t *trial, q question) error {
	values := map[string]string{
		"repeat": strconv.Itoa(t.sample.Repeat), "seed": strconv.FormatUint(t.seed, 10), "table": c.tablePath, "id": q.lookup.ID,
		"lat": strconv.FormatFloat(q.lookup.Point.Lat, 'f', -1, 64), "lon": strconv.FormatFloat(q.lookup.Point.Lon, 'f', -1, 64),
	}
	args := c.Fill(func(name string) string { return values[name] + t.Get(name) }) // at most one of the two has it
	var output []byte
	err := t.time(func() (_ evaluation, err error) {
		output, err = c.run(ctx, args)
		return evaluation{}, err
	})
	if err != nil {
		return err
	}
	claims, err := findClaims(output)
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	return claims.enter(&t.sample, q)
}

// run returns the end of the program's standard output.
func (c *command) run(ctx context.Context, args []string) ([]byte, error) {
	limited, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	stdout, stderr := &tail{limit: 4 << 20}, &tail{limit: 1 << 10}
	cmd := exec.CommandContext(limited, args[0], args[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = c.Dir, stdout, stderr, time.Second
	err := runWithChildren(cmd)
	switch {
	case err == nil:
		return stdout.data, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case limited.Err() != nil:
		return nil, fmt.Errorf("%s was stopped at its timeout of %s", args[0], numeral.Duration(c.Timeout))
	case errors.Is(err, exec.ErrWaitDelay):
		return nil, fmt.Errorf("%s left a process running, which would disturb the next samples", args[0])
	case len(stderr.data) > 0:
		return nil, fmt.Errorf("%s: %w, after writing %q", args[0], err, strings.TrimSpace(string(stderr.data)))
	}
	return nil, fmt.Errorf("%s: %w", args[0], err)
}

// tail keeps the last bytes that are written to it.
type tail struct {
	data  []byte
	limit int
}

func (t *tail) Write(p []byte) (int, error) {
	t.data = append(t.data, p...)
	t.data = t.data[max(0, len(t.data)-t.limit):]
	return len(p), nil
}
