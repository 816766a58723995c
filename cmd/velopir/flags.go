package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.org/velopir/datasets/userfile"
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

// length is a flag that takes a distance, and holds it in metres.
type length float64

func (l *length) Type() string { return "DISTANCE" }

func (l *length) String() string {
	if *l == 0 {
		return ""
	}
	return strconv.FormatFloat(float64(*l), 'f', -1, 64) + "m"
}

// Set wants a unit, since a bare 25 is as likely to mean kilometres as metres.
func (l *length) Set(text string) error {
	number, hasUnit := strings.CutSuffix(strings.ToLower(strings.TrimSpace(text)), "m")
	if kilometres, ok := strings.CutSuffix(number, "k"); ok {
		number = strings.TrimSpace(kilometres) + "e3" // exact, where multiplying by 1,000 would round twice
	}
	metres, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if !hasUnit || err != nil || !(metres > 0) || math.IsInf(metres, 0) {
		return errors.New("give a distance above 0 with its unit, such as 500m or 25km")
	}
	*l = length(metres)
	return nil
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
