// Reproduce runs the experiments of the VeLoPIR paper, and makes its tables and figures.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	_ "example.org/velopir" // identifies the build
	"example.org/velopir/internal/version"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

const (
	exitFailed      = 1
	exitInterrupted = 130
)

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "Interrupted. Every finished sample is on disk; the same command, without --fresh, goes on from there.")
		return exitInterrupted
	default:
		fmt.Fprintln(stderr, "reproduce:", err)
		return exitFailed
	}
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "reproduce",
		Short: "Run the VeLoPIR paper's experiments, and make its tables and figures",
		Example: `  reproduce run --profile smoke    check that everything works
  reproduce run                    every table and figure, with a verdict on each claim
  reproduce run table4             one of them
  reproduce list                   what there is to run`,
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetVersionTemplate("{{.Name}} {{.Version}}\n")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
	})
	dirs := &folders{}
	root.AddCommand(newListCommand(), dirs.attach(newRunCommand(dirs)), dirs.attach(newReportCommand(dirs)), newCompareCommand(), newDatasetsCommand(), newBackendsCommand())
	return root
}
