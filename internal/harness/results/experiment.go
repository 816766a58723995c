package results

import (
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/spec"
)

// Experiment is the samples of one spec, from one build and the same data. Its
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
	taken := map[spec.Config]int{}
	for _, s := range e.Samples {
		taken[s.Config]++
	}
	for _, p := range e.Planned() {
		if p.Repeats -= taken[p.Config]; p.Repeats > 0 {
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
		if err := other.sameExperiment(record); err != nil {
			return err
		}
	}
	return nil
}

// sameExperiment says how now differs from r in anything but the machine.
func (r *Record) sameExperiment(now *Record) error {
	switch {
	case r.Spec.Profile != now.Spec.Profile:
		return fmt.Errorf("the profile differs (%s, then %s)", r.Spec.Profile, now.Spec.Profile)
	case r.SpecHash != now.SpecHash:
		return fmt.Errorf("the spec differs (hash %.12s, then %.12s)", r.SpecHash, now.SpecHash)
	case r.Build.Code != now.Build.Code:
		return fmt.Errorf("the build differs (code %.12s of commit %s, then %.12s of commit %s)", r.Build.Code, r.Build.Commit, now.Build.Code, now.Build.Commit)
	case r.Split != now.Split:
		return errors.New("the shards were given different experiments or settings")
	}
	for _, was := range r.Data {
		for _, is := range now.Data {
			if was.Dataset == is.Dataset && was.Mode == is.Mode && was.SHA256 != is.SHA256 {
				return fmt.Errorf("the data of %s differ (%s %.12s, then %s %.12s)", was.Dataset, was.Data, was.SHA256, is.Data, is.SHA256)
			}
		}
	}
	return nil
}
