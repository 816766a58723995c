package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.org/velopir/accel"
	"example.org/velopir/experiments"
	"example.org/velopir/internal/harness/report"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

type runCommand struct {
	dirs           *folders
	options        experiments.Options
	settings       []string
	backend, shard string
}

func newRunCommand(dirs *folders) *cobra.Command {
	r := &runCommand{dirs: dirs}
	cmd := &cobra.Command{
		Use:   "run [NAME|SPEC.yaml ...]",
		Short: "Run experiments, then make their tables and figures",
		Long: `Run experiments, then make their tables and figures.

NAME is an experiment or an output from "reproduce list"; without one, all run.
Every answer is decrypted and checked. Each sample is saved as it is taken, so the
same command goes on after an interruption.`,
		Example: `  reproduce run --profile smoke
  reproduce run table4 fig3
  reproduce run --profile full --dry-run
  reproduce run end-to-end --set dataset=covid-kor --set level=none,all --set repeats=6
  reproduce run my-spec.yaml --results results/mine
  reproduce run --profile full --shard 2/4`,
		ValidArgsFunction: completeExperiments,
		RunE:              r.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&r.settings, "set", nil, "pick or replace values, as `AXIS=V1,V2`; the axes are "+strings.Join(spec.Axes, ", ")+" and repeats")
	flags.StringVar(&r.backend, "backend", "", "short for --set backend=`NAME`: "+numeral.Join(accel.Names(), ", "))
	flags.StringVar(&r.options.Device, "device", "", "the OpenCL `DEVICE` of the gpu series: its number in \"reproduce backends\", or part of its name")
	flags.StringVar(&r.shard, "shard", "", "run share `K/N` of the configurations; \"reproduce report\" merges the shares")
	flags.BoolVar(&r.options.DryRun, "dry-run", false, "list the configurations with their bootstraps, time and memory, and measure nothing")
	flags.BoolVar(&r.options.Fresh, "fresh", false, "discard these experiments' samples, and measure afresh")
	flags.BoolVar(&r.options.AllowCommands, "allow-commands", false, "let a spec with \"run: command\" start the programs that it names")
	flags.BoolVar(&r.options.Elsewhere, "estimate", false, "check the command for a cluster's nodes, and print the seconds and bytes of memory that the largest shard may need")
	dataFlags(cmd, &r.options.Datasets)
	complete(cmd, "backend", numeral.Strings(accel.Names())...)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("set", completeSettings))
	return cmd
}

func (r *runCommand) parseFlags() (err error) {
	if r.backend != "" {
		r.settings = append(r.settings, "backend="+r.backend)
	}
	if r.options.Settings, err = spec.ParseSettings(r.settings); err != nil {
		return err
	}
	if r.options.Shard, err = parseShard(r.shard); err != nil {
		return err
	}
	r.options.Results = r.dirs.results
	if r.options.Elsewhere { // the samples so far may be of another kind of machine, so they are not read
		r.options.DryRun, r.options.Fresh = true, true
	}
	return checkDataFlag(&r.options.Datasets)
}

func parseShard(text string) (shard results.Shard, err error) {
	if text == "" {
		return shard, nil
	}
	const most = 10_000
	index, count, _ := strings.Cut(text, "/")
	shard.Index, _ = strconv.Atoi(index) // 0 is refused below
	shard.Count, _ = strconv.Atoi(count)
	if shard.Index < 1 || shard.Index > shard.Count || shard.Count > most {
		return shard, fmt.Errorf("--shard %s: write K/N with 1 ≤ K ≤ N ≤ %d, such as 2/4", text, most)
	}
	return shard, nil
}

func (r *runCommand) run(cmd *cobra.Command, args []string) (err error) {
	if err := r.parseFlags(); err != nil {
		return err
	}
	specs, err := experiments.Find(args, r.dirs.profile)
	if err != nil {
		return err
	}
	plan, err := experiments.NewPlan(cmd.Context(), specs, r.options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, plan.Close()) }()
	stdout, stderr := cmd.OutOrStdout(), cmd.ErrOrStderr()
	for _, note := range plan.Notes {
		printNote(stderr, note)
	}
	switch {
	case r.options.Elsewhere:
		printEstimate(stdout, plan)
		return nil
	case r.options.DryRun:
		printPlan(stdout, plan)
		return nil
	}
	if r.shard == "" {
		if err := r.dirs.checkPlots(); err != nil {
			return err
		}
	}
	left, _ := plan.Left()
	if left > 0 {
		fmt.Fprintf(stderr, "Profile %s on %s: %s.\n", r.dirs.profile, plan.Experiments[0].Record.Machine, summary(plan))
	}
	meter := startMeter(stderr)
	err = plan.Run(cmd.Context(), meter.update)
	meter.stop()
	if err != nil {
		return err
	}
	if r.shard != "" { // other shards may still be writing
		fmt.Fprintf(stderr, "Shard %s is done. Once all are, `reproduce report --results %s` merges them.\n", r.shard, r.dirs.results)
	} else if err := report.Build(report.Options{Results: r.dirs.results, Plots: r.dirs.plots, Out: stdout}); err != nil {
		return err
	}
	if left == 0 && total(plan) > 0 {
		fmt.Fprintf(stderr, "Nothing was measured: this run is already complete in %s. To measure afresh, add --fresh, or choose another folder with --results.\n", r.dirs.results)
	}
	return nil
}
