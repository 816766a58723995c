package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"example.org/velopir/experiments"
	"example.org/velopir/internal/numeral"
)

// meter shows a run's progress: as a bar on a terminal, and as a line now and then
// in a log. It draws from a goroutine of its own, so that a slow terminal never
// holds up a timed evaluation.
type meter struct {
	out      io.Writer
	bar      *progressbar.ProgressBar // nil in a log
	terminal int                      // the bar's file descriptor
	start    time.Time
	done     chan struct{}
	drawn    sync.WaitGroup

	loggedAt         time.Time
	loggedExperiment string

	mutex    sync.Mutex
	progress experiments.Progress
}

const (
	barSteps     = 1000
	drawInterval = 250 * time.Millisecond
	logInterval  = 30 * time.Second
)

func startMeter(out io.Writer) *meter {
	m := &meter{out: out, start: time.Now(), done: make(chan struct{})}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		m.terminal = int(file.Fd())
		m.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	m.drawn.Go(func() {
		for tick := time.Tick(drawInterval); ; {
			select {
			case <-tick:
				m.draw()
			case <-m.done:
				return
			}
		}
	})
	return m
}

func (m *meter) update(p experiments.Progress) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.progress = p
}

func (m *meter) stop() {
	close(m.done)
	m.drawn.Wait()
	if m.bar != nil {
		_ = m.bar.Clear() // a terminal that fails is no reason to fail the run
	}
}

func (m *meter) draw() {
	m.mutex.Lock()
	p := m.progress
	m.mutex.Unlock()
	if p.Total == 0 {
		return
	}
	text := fmt.Sprintf("%s, sample %d of %d, %s left", p.Experiment, min(p.Samples+1, p.Total), p.Total, numeral.Seconds(max(1, secondsLeft(p, time.Since(m.start)))))
	if m.bar != nil {
		if columns, _, err := term.GetSize(m.terminal); err == nil && columns > 0 {
			text = fitBesideBar(text, columns)
		}
		m.bar.Describe(text)
		_ = m.bar.Set(min(barSteps-1, int(barSteps*p.Seconds/max(p.Needed, 1e-9))))
	} else if p.Experiment != m.loggedExperiment || time.Since(m.loggedAt) >= logInterval {
		m.loggedExperiment, m.loggedAt = p.Experiment, time.Now()
		fmt.Fprintln(m.out, text)
	}
}

// fitBesideBar drops the text's first parts until the line fits, since one that wraps
// cannot be drawn over. The bar shrinks by itself.
func fitBesideBar(text string, columns int) string {
	const shortestBar = 20 // with its percentage
	for text != "" && len(text)+shortestBar > columns {
		_, text, _ = strings.Cut(text, ", ")
	}
	return text
}

// secondsLeft corrects the estimate by how it has fared, more so as the run goes on.
func secondsLeft(p experiments.Progress, elapsed time.Duration) float64 {
	trust := 1 + p.Needed/10
	return (p.Needed - p.Seconds) * (elapsed.Seconds() + trust) / (p.Seconds + trust)
}
