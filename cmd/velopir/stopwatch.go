package main

import (
	"strings"
	"time"

	"example.org/velopir/internal/numeral"
)

type lap struct {
	name string
	took time.Duration
}

// stopwatch times steps that follow one another.
type stopwatch struct {
	last time.Time
	laps []lap
}

func startStopwatch() *stopwatch { return &stopwatch{last: time.Now()} }

func (s *stopwatch) lap(name string) {
	now := time.Now()
	s.last, s.laps = now, append(s.laps, lap{name, now.Sub(s.last)})
}

func (s *stopwatch) String() string {
	times := make([]string, len(s.laps))
	for i, lap := range s.laps {
		times[i] = strings.ReplaceAll(lap.name, "_", " ") + " " + numeral.Duration(lap.took)
	}
	return strings.Join(times, ", ")
}
