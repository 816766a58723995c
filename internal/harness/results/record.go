package results

import (
	"fmt"

	"example.org/velopir/internal/harness/machine"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// Format is the version of a run record with its samples, and of the facts.
const Format = 1

// Record is NAME.run.json: where one experiment's samples come from, and which are to come.
type Record struct {
	Format  int             `json:"format"`
	Started string          `json:"started"` // RFC 3339, UTC
	Machine machine.Machine `json:"machine"`
	Build   Build           `json:"build"`
	// Later lists the other builds that have gone on from the first one's samples.
	Later []Build `json:"later_builds,omitempty"`
	Shard Shard   `json:"shard,omitzero"`
	// Split, in a shard, is a SHA-256 of what was shared out.
	// Resplit is the same for its last sitting, if that differs.
	Split    string     `json:"split,omitempty"`
	Resplit  string     `json:"resplit,omitempty"`
	SpecHash string     `json:"spec_hash"`
	Spec     spec.Spec  `json:"spec"` // without what --set changed
	Data     []DataFile `json:"data,omitempty"`
	// Planned is in the spec's order, and holds the other shards' configurations too.
	Planned []Planned `json:"planned"`
	// Skipped is what the spec lists and this machine does not measure.
	Skipped []Skipped `json:"skipped,omitempty"`
}

// Build identifies the program that measured.
type Build struct {
	// Code is a SHA-256 of the source that measures, its dependencies and its compiler.
	Code    string `json:"code"`
	Commit  string `json:"commit"` // of the first sitting
	Release string `json:"release"`
	Go      string `json:"go"`
}

// ShortCode is the part of Code that each sample carries.
func (b Build) ShortCode() string { return fmt.Sprintf("%.12s", b.Code) }

// Shard is share Index, from 1, of Count. The zero value is a whole run.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// DataFile is a table that samples rest on.
type DataFile struct {
	Dataset string       `json:"dataset"`
	Mode    velopir.Mode `json:"mode"`
	Data    string       `json:"data"` // spec.Real or spec.StandIn
	File    string       `json:"file"` // without its folder
	SHA256  string       `json:"sha256"`
}

// Planned is a configuration with the samples that it is to get.
type Planned struct {
	spec.Config
	Repeats int `json:"repeats"`
	Shard   int `json:"shard,omitempty"`
}

// Skipped is a configuration that is left out. One that is BeyondCores is resolved
// in full, so that it can be modelled.
type Skipped struct {
	spec.Config
	Reason string `json:"reason"`
}

// The reasons for skipping.
const (
	BeyondCores = "n_p exceeds the cores of this machine"
	NoGPU       = "no GPU on this machine"
	NoMemory    = "the table does not fit in this machine's memory"
	NoKernel    = "this processor lacks the kernel"
)

// upgrade gives the axes that are newer than the record their defaults.
func (r *Record) upgrade() {
	for i, p := range r.Planned {
		r.Planned[i].Config = p.Upgraded()
	}
	for i, s := range r.Skipped {
		r.Skipped[i].Config = s.Upgraded()
	}
}
