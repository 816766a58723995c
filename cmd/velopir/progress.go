package main

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"github.com/schollz/progressbar/v3"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/gates/algorithm"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

const (
	longRun = time.Minute
	// sampleTime is how long a run goes before its pace is taken.
	sampleTime = 3 * time.Second
	// assumedBootstrap is a round figure for one thread of the cpu backend. It
	// serves until there is a pace to measure.
	assumedBootstrap = 5 * time.Millisecond
)

// estimateBootstraps scales up the circuit of a few rows, to within a few percent.
func estimateBootstraps(p velopir.Public, circuit velopir.Circuit) int {
	variant, _ := algorithm.NewVariant(engine.Circuit(circuit), 0) // the flag takes only known names
	few := algorithm.Lookup{
		Mode: algorithm.Modes[engine.Mode(p.Mode)], LocationBits: p.LocationBits, ValueBits: p.ValueBits, Selection: algorithm.FirstMatch,
		Rows: min(p.Rows, 56), Variant: variant,
	}
	return few.Circuit(algorithm.LevelAll).Bootstraps() * p.Rows / few.Rows
}

// forecast warns of a long gates query before any key is made, and returns its
// modelled time.
func (f *tableFlags) forecast(c *console, p velopir.Public) time.Duration {
	if !p.Engine.Bootstraps() {
		return 0
	}
	threads := runtime.GOMAXPROCS(0)
	threads = min(threads, cmp.Or(f.options.Parallelism, threads))
	if f.options.Level == velopir.LevelNone {
		threads = 1
	}
	bootstraps := estimateBootstraps(p, f.options.Circuit)
	modelled := time.Duration(bootstraps) * assumedBootstrap / time.Duration(threads)
	if modelled >= longRun {
		c.warn(fmt.Sprintf("a query takes about %s bootstraps: %s at an assumed %v each on %s; --engine tiles gives the same answer without them",
			numeral.Count(bootstraps), numeral.Duration(modelled), assumedBootstrap, numeral.Plural(threads, "thread")))
	}
	return modelled
}

// progress follows a gates evaluation.
type progress struct {
	console   *console
	start     time.Time
	bar       *progressbar.ProgressBar
	projected bool
}

func (p *progress) update(done, total int) {
	if elapsed := time.Since(p.start); !p.projected && elapsed >= sampleTime {
		p.projected = true
		if whole := time.Duration(float64(elapsed) / float64(done) * float64(total)); whole >= longRun {
			p.clear()
			p.console.warn(fmt.Sprintf("at the pace of its first %s this lookup takes %s; Ctrl-C stops it", numeral.Plural(done, "bootstrap"), numeral.Duration(whole)))
		}
	}
	if !p.console.err.terminal || p.console.quiet {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(p.console.err), progressbar.OptionSetDescription("bootstraps:"), progressbar.OptionSetWidth(20),
			progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set(done) // a bar that cannot be drawn is no reason to stop
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
