package study

import (
	"fmt"
	"strings"

	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

// Value returns one of spec.Metrics. A phase that was not timed, and what a command
// did not report, are not Known.
func (s *Study) Value(p Point, metric string) stats.Estimate {
	switch {
	case metric == spec.Speedup:
		return s.Speedup(p)
	case metric == spec.Latency:
		return p.Latency()
	case metric == "seconds":
		return p.Seconds
	case p.Metric(metric).Value == 0 && (strings.Contains(metric, "seconds") || p.IsCommand() && metric != "verified"):
		return stats.None()
	}
	return p.Metric(metric)
}

// IsCommand reports whether another program did the work.
func (p Point) IsCommand() bool {
	_, ok := p.Experiment.Spec.Commands[p.Engine]
	return ok
}

// KeyBytes is what a client sends once, before its first query.
func (p Point) KeyBytes() float64 { return p.Metric("evk_bytes").Value + p.Metric("pk_bytes").Value }

// SetupBytes is all that moves once for each client: its keys and the public parameters.
func (p Point) SetupBytes() float64 { return p.KeyBytes() + p.Metric("public_bytes").Value }

// LookupBytes is what moves for each lookup.
func (p Point) LookupBytes() float64 {
	return p.Metric("query_bytes").Value + p.Metric("reply_bytes").Value
}

// FirstLookupBytes is all that moves until a new client has its first answer.
func (p Point) FirstLookupBytes() float64 { return p.SetupBytes() + p.LookupBytes() }

// Latency models a new client's first lookup over the spec's network: the measured
// time, the measured bytes at the stated rates, and a round trip for each exchange.
// It is not Known without a network, or without the size of the reply.
func (p Point) Latency() stats.Estimate {
	network := p.Experiment.Spec.Network
	if network == nil || !(p.Metric("reply_bytes").Value > 0) {
		return stats.None()
	}
	public, roundTrips := p.Metric("public_bytes").Value, 1
	for _, once := range []float64{public, p.KeyBytes()} {
		if once > 0 {
			roundTrips++
		}
	}
	up, down := p.KeyBytes()+p.Metric("query_bytes").Value, public+p.Metric("reply_bytes").Value
	return stats.Exactly(p.Seconds.Value + network.Seconds(int(up), int(down), roundTrips))
}

// LatencyNotes says what Latency is, for each network that the view's specs state.
func (v View) LatencyNotes() (notes []string) {
	for _, e := range v.Experiments {
		if n := e.Spec.Network; n != nil {
			notes = append(notes, fmt.Sprintf("Latency is modelled, not measured: a new client's first lookup, as the measured time and bytes over "+
				"%s Mbit/s up and %s Mbit/s down, with a round trip of %s for each exchange. Encrypting, decrypting and setting up keys are left out.",
				numeral.Number(n.Up/1e6), numeral.Number(n.Down/1e6), numeral.Seconds(n.RoundTrip)))
			if len(e.Spec.Commands) > 0 {
				notes = append(notes, "Another program has a latency only if it reports the bytes of its reply. Other bytes that it does not report count as none.")
			}
		}
	}
	return notes
}
