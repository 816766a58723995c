// Velopir makes private lookups on a table of places, in one process or over HTTP.
// See docs/command.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"example.org/velopir/internal/version"
)

// The exit codes are grep's.
const (
	exitNoMatch     = 1
	exitError       = 2
	exitInterrupted = 130
)

var errNoMatch = errors.New("no match")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(run(ctx, os.Args[1:], &console{in: os.Stdin, out: newStream(os.Stdout), err: newStream(os.Stderr)}))
}

func newStream(file *os.File) stream { return stream{file, term.IsTerminal(int(file.Fd()))} }

func run(ctx context.Context, args []string, c *console) int {
	root := newRootCommand(c)
	root.SetArgs(append([]string{}, args...)) // for nil, cobra would read os.Args
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return 0
	case errors.Is(err, errNoMatch):
		return exitNoMatch
	case ctx.Err() != nil:
		fmt.Fprintln(c.err, "velopir: interrupted")
		return exitInterrupted
	default:
		c.fail(err)
		return exitError
	}
}

func newRootCommand(c *console) *cobra.Command {
	root := &cobra.Command{
		Use:   "velopir",
		Short: "Private lookups on a table of places",
		Long: `Velopir looks up a position or an identifier in a table, under homomorphic
encryption: whoever holds the table learns neither the question nor the answer.
A table is a CSV, TSV, Excel, GeoJSON or JSON file of polygons, boxes, points or
identifiers.`,
		Example: `  velopir lookup --at 37.5665,126.978
  velopir lookup --data stations.csv --key code --value name --id KA
  velopir serve --data regions.geojson --value name
  velopir query --server http://` + defaultAddress + ` --at 48.85,2.35`,
		Version: version.String(), SilenceErrors: true, SilenceUsage: true,
	}
	root.SetOut(c.out)
	root.SetErr(c.err)
	root.SetVersionTemplate("velopir {{.Version}}\n")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		// The second half of an unquoted position, such as -74.25, looks like a flag.
		if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && strings.IndexAny(unknown.GetSpecifiedShortnames(), ".0123456789") == 0 {
			return noArguments(cmd, []string{"-" + unknown.GetSpecifiedShortnames()})
		}
		return fmt.Errorf("%w; see '%s --help'", err, cmd.CommandPath())
	})
	for _, cmd := range []*cobra.Command{newLookupCommand(c), newServeCommand(c), newQueryCommand(c), newBuildCommand(c)} {
		cmd.Args, cmd.ValidArgsFunction = noArguments, cobra.NoFileCompletions
		cmd.DisableFlagsInUseLine, cmd.Flags().SortFlags = true, false
		cmd.Flags().BoolVarP(&c.quiet, "quiet", "q", false, "say only warnings, errors and rows left out")
		root.AddCommand(cmd)
	}
	// Cobra would answer an unknown shell with its help and success, which a
	// redirection then saves as the script.
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Args = cobra.ArbitraryArgs
		completion.RunE = func(*cobra.Command, []string) error {
			return errors.New("name a shell: velopir completion bash, zsh, fish or powershell")
		}
	}
	return root
}

func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	hint := "quote a flag's value if it has spaces"
	if cmd.Flags().Changed("at") && strings.IndexAny(args[0], "+-.0123456789") == 0 {
		hint = `quote a position that has spaces, as in --at "40.5, -74.25"`
	} else if cmd.Flags().Lookup("data") != nil && !cmd.Flags().Changed("data") {
		hint = "name a file with --data, and " + hint
	}
	return fmt.Errorf("unexpected argument %q; %s", args[0], hint)
}

// untilDone abandons work that takes no context when ctx ends.
func untilDone[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// readSmallFile guards against a key's or certificate's flag naming something huge.
func readSmallFile(path string) ([]byte, error) {
	const limit = 4 << 20
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if len(data) > limit {
		return nil, fmt.Errorf("%s is larger than %d MiB", path, limit>>20)
	}
	return data, err
}
