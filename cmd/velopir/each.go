package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
	"example.org/velopir/velopir/remote"
)

// questions are what a command is asked: one target, or with --each the lines of a file.
type questions struct {
	questionFlags
	eachFile string
	single   velopir.Target
	lines    []questionLine
}

type questionLine struct {
	number int
	text   string
}

// asker makes one lookup. A *remote.AnswerError concerns that question alone.
type asker func(velopir.Target, *stopwatch) (*outcome, error)

func (q *questions) register(cmd *cobra.Command) {
	q.questionFlags.register(cmd)
	cmd.Flags().StringVar(&q.eachFile, "each", "", "look up each line of this `FILE`, or of - for standard input, as the table's mode reads it, and print CSV")
}

func (q *questions) many() bool { return q.eachFile != "" }

// read comes before the table is loaded or fetched, so that a mistake costs no wait.
func (q *questions) read(ctx context.Context, c *console) (err error) {
	if !q.many() {
		q.single, err = q.target()
		return err
	}
	if q.at != "" || q.id != "" {
		return errors.New("give --each without --at and --id; the table's mode says what its lines are")
	}
	q.lines, err = untilDone(ctx, func() ([]questionLine, error) { return readQuestions(c, q.eachFile) })
	if err != nil {
		return fmt.Errorf("--each: %w", err)
	}
	return nil
}

// readQuestions leaves out blank lines.
func readQuestions(c *console, path string) (lines []questionLine, err error) {
	source := c.in
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		source = file
	}
	scanner := bufio.NewScanner(transform.NewReader(source, unicode.BOMOverride(transform.Nop)))
	number := 1
	for ; scanner.Scan(); number++ {
		text := scanner.Text()
		switch {
		case !utf8.ValidString(text) || strings.ContainsRune(text, 0):
			return nil, fmt.Errorf("line %d is not UTF-8 text", number)
		case strings.ContainsRune(text, '\r'):
			return nil, fmt.Errorf("line %d has a carriage return within it; end lines with LF or CRLF", number)
		case strings.TrimSpace(text) != "":
			lines = append(lines, questionLine{number, text})
		}
	}
	switch err := scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("line %d is longer than %s", number, numeral.Bytes(bufio.MaxScanTokenSize))
	case err != nil:
		return nil, err
	case len(lines) == 0:
		return nil, errors.New("there is no line to look up")
	}
	return lines, nil
}

// askEach goes on past a line that has no answer. To stop there would tell a server
// something about that line.
func (q *questions) askEach(c *console, public velopir.Public, ask asker) error {
	write := newCSVWriter(c.out).write
	if q.json {
		write = func(o *outcome) error { return o.writeJSON(c.out) }
	}
	watch := startStopwatch()
	var found int
	var failed []*outcome
	for _, line := range q.lines {
		o, err := line.lookUp(public, ask)
		if err != nil {
			return fmt.Errorf("stopped at line %d: %w", line.number, err)
		}
		o.Line, o.Question = line.number, line.text
		if err := write(o); err != nil {
			return err
		}
		if o.Found {
			found++
		}
		if o.Error != "" {
			failed = append(failed, o)
		}
	}
	watch.lap("lookups")
	c.info("time", watch.String())
	c.info("result", fmt.Sprintf("%s of %s matched", numeral.Count(found), numeral.Plural(len(q.lines), "line")))
	switch {
	case len(failed) > 0:
		return fmt.Errorf("%s could not be answered, first line %d: %s", numeral.Plural(len(failed), "line"), failed[0].Line, failed[0].Error)
	case found == 0:
		return errNoMatch
	}
	return nil
}

// lookUp puts a fault of the line in the outcome, and returns any other.
func (l questionLine) lookUp(public velopir.Public, ask asker) (*outcome, error) {
	target := velopir.ID(l.text)
	if public.Mode != velopir.IdM {
		point, err := userfile.ParsePosition(l.text)
		if err != nil {
			return failedOutcome(public, err)
		}
		target = velopir.At(point.Lat, point.Lon)
	}
	watch := startStopwatch()
	o, err := ask(target, watch)
	if _, ok := errors.AsType[*remote.AnswerError](err); ok {
		return failedOutcome(public, err)
	}
	if err != nil {
		return nil, err
	}
	o.setTimes(watch)
	return o, nil
}

func failedOutcome(public velopir.Public, fault error) (*outcome, error) {
	o, err := newOutcome(public, velopir.Answer{}, 0)
	o.Error = fault.Error()
	return o, err
}
