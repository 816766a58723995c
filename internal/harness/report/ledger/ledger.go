// Package ledger remembers the name that each table and figure of a results folder
// was given. A paper that includes times.tex must never get another experiment's
// numbers, so a name is given once and for good.
package ledger

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// Format is the version of a ledger's file.
const Format = 1

// Kind tells tables from figures, which do not compete for names.
type Kind string

// The kinds.
const (
	Table  Kind = "table"
	Figure Kind = "figure"
)

// Claim identifies an output from one report to the next.
type Claim struct {
	Kind Kind `json:"kind"`
	// Owner is the experiment whose spec lays it out, and empty for the report's own.
	Owner  string `json:"owner,omitempty"`
	Wanted string `json:"wanted"`
}

// Entry is an output that some report has written.
type Entry struct {
	Claim
	Name string `json:"name"`
	// SHA256 is of the output's CSV as last written. It tells its files from those of
	// another results folder, which may share the folder of the plots.
	SHA256 string `json:"sha256,omitempty"`

	made bool // by this report
}

// Ledger lists every output that a folder ever had.
type Ledger struct {
	Format  int      `json:"format"`
	Entries []*Entry `json:"outputs"`
}

// Read returns an empty ledger for a file that is not there.
func Read(path string) (*Ledger, error) {
	l := &Ledger{Format: Format}
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return l, nil
	}
	if err == nil {
		err = json.Unmarshal(data, l)
	}
	if err == nil {
		err = l.check()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w; without this file the outputs are named afresh", path, err)
	}
	return l, nil
}

func (l *Ledger) check() error {
	if l.Format != Format {
		return fmt.Errorf("it has format %d, and this program reads format %d", l.Format, Format)
	}
	for i, e := range l.Entries {
		if e == nil || e.Kind != Table && e.Kind != Figure || e.Name == "" || e.Name != safe(e.Name) || l.Holder(e.Kind, e.Name) != e {
			return fmt.Errorf("output %d has no kind, or no name of its own that a file can take", i+1)
		}
	}
	return nil
}

// JSON returns the ledger's file.
func (l *Ledger) JSON() ([]byte, error) {
	data, err := json.MarshalIndent(l, "", " ")
	return append(data, '\n'), err
}

// Holder returns the entry that has a name, in any case, or nil.
func (l *Ledger) Holder(kind Kind, name string) *Entry {
	for _, e := range l.Entries {
		if e != nil && e.Kind == kind && strings.EqualFold(e.Name, name) {
			return e
		}
	}
	return nil
}

// Enter returns a claim's entry. A newcomer gets the name that it wants, with a
// number if that was ever given before.
func (l *Ledger) Enter(c Claim) *Entry {
	if i := slices.IndexFunc(l.Entries, func(e *Entry) bool { return e.Claim == c && !e.made }); i >= 0 {
		return l.Entries[i]
	}
	e := &Entry{Claim: c, Name: safe(c.Wanted)}
	for n := 2; l.Holder(c.Kind, e.Name) != nil; n++ {
		e.Name = fmt.Sprintf("%s-%d", safe(c.Wanted), n)
	}
	l.Entries = append(l.Entries, e)
	return e
}

// Made records that this report writes the output, with the given CSV.
func (e *Entry) Made(csv []byte) { e.made, e.SHA256 = true, hash(csv) }

// Wrote reports whether a CSV is the one that was last written for the output.
func (e *Entry) Wrote(csv []byte) bool { return e.SHA256 == hash(csv) }

// Stale lists the outputs that this report does not make.
func (l *Ledger) Stale() []*Entry {
	return slices.DeleteFunc(slices.Clone(l.Entries), func(e *Entry) bool { return e.made })
}

func hash(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// safe keeps a name inside its folder.
func safe(name string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '_' {
			return r
		}
		return '-'
	}, name)
}
