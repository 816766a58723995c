package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.org/velopir/accel"
	"example.org/velopir/accel/cpu"
	"example.org/velopir/datasets/userfile"
	"example.org/velopir/internal/backends"
	"example.org/velopir/velopir"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value *T
	words []string
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return "NAME" }

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return errors.New("choose from " + strings.Join(c.words, ", "))
	}
	*c.value = T(word)
	return nil
}

func choiceFlag[T ~string](cmd *cobra.Command, value *T, name, usage string, choices ...T) {
	words := make([]string, len(choices))
	for i, word := range choices {
		words[i] = string(word)
	}
	cmd.Flags().Var(choice[T]{value, words}, name, usage+": "+strings.Join(words, ", "))
	complete(cmd, name, words...)
}

// bounded is a flag that takes a whole number within limits.
type bounded struct {
	value       *int
	least, most int
}

func (b bounded) String() string { return strconv.Itoa(*b.value) }
func (b bounded) Type() string   { return "N" }

func (b bounded) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < b.least || n > b.most {
		return fmt.Errorf("give a whole number from %d to %d", b.least, b.most)
	}
	*b.value = n
	return nil
}

func numberFlag(cmd *cobra.Command, value *int, name, usage string, least, most int) {
	cmd.Flags().Var(bounded{value, least, most}, name, usage)
	complete(cmd, name)
}

// textFlag is for what is not a file's name.
func textFlag(cmd *cobra.Command, value *string, name, usage string, suggestions ...string) {
	cmd.Flags().StringVar(value, name, *value, usage)
	complete(cmd, name, suggestions...)
}

func complete(cmd *cobra.Command, flag string, words ...string) {
	// This fails only for a flag that was never defined.
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

// questionFlags are those of the party that asks.
type questionFlags struct {
	at, id string
	json   bool
}

func (f *questionFlags) register(cmd *cobra.Command) {
	textFlag(cmd, &f.at, "at", "look up the position `LAT,LON`, in decimals or degrees, minutes and seconds")
	textFlag(cmd, &f.id, "id", "look up the identifier `TEXT`")
	cmd.Flags().BoolVar(&f.json, "json", false, "print the answer and its details as JSON")
}

func (f *questionFlags) byID() bool { return f.id != "" }

func (f *questionFlags) target() (velopir.Target, error) {
	switch {
	case f.at != "" && f.id != "":
		return velopir.Target{}, errors.New("give --at or --id, not both")
	case f.at == "" && strings.TrimSpace(f.id) == "":
		return velopir.Target{}, errors.New("say what to look up, with --at LAT,LON or --id TEXT")
	case f.byID():
		return velopir.ID(f.id), nil
	}
	point, err := userfile.ParsePosition(f.at)
	if err != nil {
		return velopir.Target{}, fmt.Errorf("--at: %w", err)
	}
	return velopir.At(point.Lat, point.Lon), nil
}

// tableFlags are those of the party that holds the table.
type tableFlags struct {
	data           string
	file           userfile.Options
	bits           int
	config         velopir.Config
	options        velopir.Options
	backend        accel.Name
	kernel, device string
}

func (f *tableFlags) register(cmd *cobra.Command) {
	f.config = velopir.Config{Engine: velopir.Direct, Params: velopir.Modern, Overlap: velopir.OverlapSmallest}
	f.options.Circuit, f.options.Level, f.backend = velopir.CircuitPaper, velopir.LevelAll, accel.CPU

	cmd.Flags().StringVar(&f.data, "data", "", "the table: a CSV, TSV or GeoJSON `FILE`, or - for standard input (default: a built-in example)")
	textFlag(cmd, &f.file.Key, "key", "the `COLUMN` of identifiers, by header or by number from 1")
	textFlag(cmd, &f.file.Value, "value", "the `COLUMN` of values, or several with commas between")
	textFlag(cmd, &f.file.Lat, "lat", "the `COLUMN` of a point's latitude")
	textFlag(cmd, &f.file.Lon, "lon", "the `COLUMN` of a point's longitude")
	textFlag(cmd, &f.file.South, "south", "the `COLUMN` of a box's southern edge")
	textFlag(cmd, &f.file.North, "north", "the `COLUMN` of a box's northern edge")
	textFlag(cmd, &f.file.West, "west", "the `COLUMN` of a box's western edge")
	textFlag(cmd, &f.file.East, "east", "the `COLUMN` of a box's eastern edge")
	choiceFlag(cmd, &f.file.Mode, "mode", "match boxes, points or identifiers", velopir.Modes()...)
	cmd.Flags().BoolVar(&f.file.ByPosition, "by-position", false, "match boxes if the file has them, else points, never identifiers")
	textFlag(cmd, &f.file.Encoding, "encoding", "the `NAME` of the file's encoding, such as cp949 (default: detected)", "utf-8", "utf-16", "windows-1252", "latin1", "cp949", "shift_jis", "gbk")
	textFlag(cmd, &f.file.Delimiter, "delimiter", "the `CHARACTER` between columns, or tab (default: detected)", "tab")
	textFlag(cmd, &f.file.Header, "header", "the number of the header's `LINE`, or none (default: detected)", "none")
	choiceFlag(cmd, &f.file.Quotes, "quotes", "what encloses a cell (default: detected)", userfile.QuotesDouble, userfile.QuotesNone)
	textFlag(cmd, &f.file.Sheet, "sheet", "the workbook's `SHEET`, by name or by number from 1 (default: the first with rows)")
	cmd.Flags().BoolVar(&f.file.SkipBadRows, "skip-bad-rows", false, "leave out and list the rows with a fault, which otherwise refuse the file")
	numberFlag(cmd, &f.bits, "bits", "bits in a coordinate, the paper's l_I, up to 32 (default: enough for the table)", 2, mostBits)
	choiceFlag(cmd, &f.config.Overlap, "overlap", "where several rows match", velopir.Overlaps()...)

	choiceFlag(cmd, &f.config.Engine, "engine", "the fast engine or the paper's", velopir.Engines()...)
	choiceFlag(cmd, &f.config.Params, "params", "the TFHE parameters", velopir.ParamSets()...)
	choiceFlag(cmd, &f.options.Circuit, "circuit", "which gates answer a query (lean is the fastest)", velopir.Circuits()...)
	choiceFlag(cmd, &f.options.Level, "level", "which loops of gates run side by side", velopir.Levels()...)
	choiceFlag(cmd, &f.backend, "backend", "what bootstraps gates", accel.Names()...)
	textFlag(cmd, &f.kernel, "kernel", "the `NAME` of the cpu backend's kernel: "+strings.Join(cpu.Kernels(), ", ")+" (default: the fastest)", cpu.Kernels()...)
	textFlag(cmd, &f.device, "device", "the gpu backend's `DEVICE`, as 'reproduce backends' lists it")
	numberFlag(cmd, &f.options.Parallelism, "parallelism", "threads for a query, or gates in flight on a GPU; the paper's n_p (default: all)", 1, 1<<16)
	numberFlag(cmd, &f.options.Batch, "batch", "the most gates that a thread bootstraps together (default: the backend's choice)", 1, 1<<16)
}

// openBackend also refuses flags that the engine would ignore.
func (f *tableFlags) openBackend(cmd *cobra.Command) (err error) {
	if !f.config.Engine.Bootstraps() {
		for _, name := range []string{"circuit", "level", "batch", "device", "max-keys"} {
			if cmd.Flags().Changed(name) {
				return fmt.Errorf("--%s needs --engine gates", name)
			}
		}
		if f.backend != accel.CPU {
			return fmt.Errorf("--backend %s needs --engine gates", f.backend)
		}
	}
	f.config.Backend, err = backends.Open(f.backend, f.kernel, f.device)
	return err
}
