package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

const outcomeFormat = 1

// outcome is what --json prints.
type outcome struct {
	Format int      `json:"format"`
	Found  bool     `json:"found"`
	Values []string `json:"values"`
	// ValuesBase64 repeats the values if one is not UTF-8, which JSON cannot hold.
	ValuesBase64 [][]byte `json:"values_base64,omitempty"`

	Mode         velopir.Mode    `json:"mode"`
	Engine       velopir.Engine  `json:"engine"`
	Params       velopir.Params  `json:"params"`
	Overlap      velopir.Overlap `json:"overlap"`
	TableVersion string          `json:"table_version"`
	Bits         int             `json:"bits,omitempty"`
	Resolution   float64         `json:"resolution_metres,omitempty"`
	File         *fileSummary    `json:"file,omitempty"`

	Bootstraps int                `json:"bootstraps,omitempty"`
	CMuxes     int                `json:"cmuxes,omitempty"`
	Seconds    map[string]float64 `json:"seconds"`
	Bytes      traffic            `json:"bytes"`
}

type traffic struct {
	Keys  int `json:"keys"`
	Query int `json:"query"`
	Reply int `json:"reply"`
}

func newOutcome(public velopir.Public, answer velopir.Answer, keyBytes int) (*outcome, error) {
	sizes, err := public.Sizes()
	o := &outcome{
		Format: outcomeFormat, Found: answer.Found(), Values: append([]string{}, answer.Values...),
		Mode: public.Mode, Engine: public.Engine, Params: public.Params, Overlap: public.Overlap, TableVersion: public.TableVersion,
		Bytes: traffic{keyBytes, sizes.Query, sizes.Reply},
	}
	if public.Mode != velopir.IdM {
		o.Bits, o.Resolution = public.LocationBits, metres(public.LocationBits)
	}
	if slices.ContainsFunc(o.Values, func(value string) bool { return !utf8.ValidString(value) }) {
		for _, value := range o.Values {
			o.ValuesBase64 = append(o.ValuesBase64, []byte(value))
		}
	}
	return o, err
}

// print returns errNoMatch after printing a miss.
func (o *outcome) print(c *console, watch *stopwatch, asJSON bool) error {
	o.Seconds = map[string]float64{}
	times := make([]string, len(watch.laps))
	for i, lap := range watch.laps {
		o.Seconds[lap.name], times[i] = lap.took.Seconds(), strings.ReplaceAll(lap.name, "_", " ")+" "+numeral.Duration(lap.took)
	}
	c.info("time", strings.Join(times, ", "))
	sizes := fmt.Sprintf("query %s, reply %s", numeral.Bytes(o.Bytes.Query), numeral.Bytes(o.Bytes.Reply))
	if o.Bytes.Keys > 0 {
		sizes = "keys " + numeral.Bytes(o.Bytes.Keys) + ", " + sizes
	}
	c.info("bytes", sizes)

	write := o.writeValues
	if asJSON {
		write = o.writeJSON
	}
	if err := write(c.out); err != nil || o.Found {
		return err
	}
	c.info("result", errNoMatch.Error())
	return errNoMatch
}

func (o *outcome) writeValues(out stream) error {
	for _, value := range o.Values {
		if out.terminal {
			value = escape(value)
		}
		if _, err := fmt.Fprintln(out, value); err != nil {
			return err
		}
	}
	return nil
}

// writeJSON uses JSON's own escapes for unsafe runes, so it is both safe and exact.
func (o *outcome) writeJSON(out stream) error {
	var plain, safe bytes.Buffer
	encoder := json.NewEncoder(&plain)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(o); err != nil {
		return err
	}
	for _, r := range plain.String() {
		if r != '\n' && unsafeRune(r) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	_, err := safe.WriteTo(out)
	return err
}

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
