package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.org/velopir/internal/harness/spec"
)

// folders holds the flags that say where a run's files go.
type folders struct{ results, plots, profile string }

// attach gives a command the flags, and fills in their defaults before it runs.
func (f *folders) attach(cmd *cobra.Command) *cobra.Command {
	flags := cmd.Flags()
	flags.StringVar(&f.profile, "profile", spec.Quick, "how much to run, and the default folders: "+strings.Join(spec.Profiles, ", "))
	flags.StringVar(&f.results, "results", "", "the `DIR` for samples, tables and report.html (default results/PROFILE)")
	flags.StringVar(&f.plots, "plots", "", "the `DIR` for figures (default plots/NAME for results/NAME, else plots within --results)")
	complete(cmd, "profile", spec.Profiles...)
	completeFolder(cmd, "results", "plots")
	cmd.PreRunE = func(*cobra.Command, []string) error { return f.settle() }
	return cmd
}

func (f *folders) settle() (err error) {
	if f.profile, err = spec.ParseProfile(f.profile); err != nil {
		return err
	}
	f.results = filepath.Clean(cmp.Or(f.results, filepath.Join("results", f.profile)))
	if parent := filepath.Dir(f.results); filepath.Base(parent) == "results" {
		f.plots = cmp.Or(f.plots, filepath.Join(filepath.Dir(parent), "plots", filepath.Base(f.results)))
	}
	f.plots = cmp.Or(f.plots, filepath.Join(f.results, "plots"))
	return nil
}

// checkPlots finds out before a long run what the report would find out after it.
func (f *folders) checkPlots() error {
	var file *os.File
	err := os.MkdirAll(f.plots, 0o777)
	if err == nil {
		file, err = os.CreateTemp(f.plots, ".writable")
	}
	if err != nil {
		return fmt.Errorf("cannot write to %s (%w); choose another folder with --plots", f.plots, errors.Unwrap(err))
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}
