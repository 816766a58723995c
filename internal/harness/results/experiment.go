package results

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/spec"
)

// Experiment is the samples of one spec, on the same data. Its
// shards may have run on different hardware.
type Experiment struct {
	Spec    spec.Spec
	Records []*Record // one, or one for each shard that has started, in order
	Samples []Sample
}

// Planned lists the configurations in the spec's order, with what --set added
// after them. Each shard that has started speaks for itself.
func (e *Experiment) Planned() (planned []Planned) {
	missing := e.MissingShards()
	for _, record := range e.Records {
		for _, p := range record.Planned {
			owner := slices.IndexFunc(e.Records, func(r *Record) bool { return r.Shard.Index == p.Shard })
			stands := owner >= 0 && slices.Contains(e.Records[owner].Planned, p) ||
				record == e.Records[0] && slices.Contains(missing, Shard{p.Shard, record.Shard.Count})
			if stands && !slices.Contains(planned, p) {
				planned = append(planned, p)
			}
		}
	}
	return planned
}

// Missing lists the configurations that lack samples, with Repeats the number lacking.
func (e *Experiment) Missing() (missing []Planned) {
	taken := countByConfig(e.Samples)
	for _, p := range e.Planned() {
		p.Repeats -= taken[p.Config]
		if p.Repeats > 0 {
			missing = append(missing, p)
		}
	}
	return missing
}

// MissingShards lists the shards that have not started this experiment.
func (e *Experiment) MissingShards() (missing []Shard) {
	count := e.Records[0].Shard.Count
	for index := 1; index <= count; index++ {
		if !slices.ContainsFunc(e.Records, func(r *Record) bool { return r.Shard.Index == index }) {
			missing = append(missing, Shard{index, count})
		}
	}
	return missing
}

func (e *Experiment) admits(record *Record) error {
	for _, other := range e.Records {
		if other.Shard.Count != record.Shard.Count || other.Shard == record.Shard {
			return fmt.Errorf("it is shard %v, beside shard %v", record.Shard, other.Shard)
		}
		if err := other.conflict(record); err != nil {
			return err
		}
	}
	return nil
}

// checkSplit refuses a shard that shares its command with no other, since the shards
// would then leave gaps between them.
func checkSplit(record *Record, others []*Record) error {
	agrees := func(other *Record) bool {
		theirs := []string{other.Split, cmp.Or(other.Resplit, other.Split)}
		return slices.Contains(theirs, record.Split) || slices.Contains(theirs, cmp.Or(record.Resplit, record.Split))
	}
	others = slices.DeleteFunc(slices.Clone(others), func(other *Record) bool { return other == record })
	if len(others) > 0 && !slices.ContainsFunc(others, agrees) {
		return errors.New("the shards were given different experiments or settings")
	}
	return nil
}
