package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"example.org/velopir/velopir"
)

const outcomeFormat = 1

// outcome is what --json prints.
type outcome struct {
	Format int `json:"format"`
	// Line, Question and Error are for --each.
	Line     int    `json:"line,omitempty"`
	Question string `json:"question,omitempty"`
	Error    string `json:"error,omitempty"`

	Found  bool     `json:"found"`
	Values []string `json:"values"`
	// ValuesBase64 repeats the values if one is not UTF-8, which JSON cannot hold.
	ValuesBase64 [][]byte  `json:"values_base64,omitempty"`
	Distances    []float64 `json:"distances_metres,omitempty"`

	Mode         velopir.Mode    `json:"mode"`
	Engine       velopir.Engine  `json:"engine"`
	Params       velopir.Params  `json:"params"`
	Overlap      velopir.Overlap `json:"overlap"`
	TableVersion string          `json:"table_version"`
	Bits         int             `json:"bits,omitempty"`
	Resolution   float64         `json:"resolution_metres,omitempty"`
	Nearest      int             `json:"nearest,omitempty"`
	Within       float64         `json:"within_metres,omitempty"`
	File         *fileSummary    `json:"file,omitempty"`

	Bootstraps int                `json:"bootstraps,omitempty"`
	CMuxes     *int               `json:"cmuxes,omitempty"`
	Products   int                `json:"products,omitempty"`
	Seconds    map[string]float64 `json:"seconds"`
	Bytes      traffic            `json:"bytes"`
}

func newOutcome(public velopir.Public, answer velopir.Answer, keyBytes int) (*outcome, error) {
	bytes, err := newTraffic(public, keyBytes)
	o := &outcome{
		Format: outcomeFormat, Found: answer.Found(), Values: append([]string{}, answer.Values...),
		Mode: public.Mode, Engine: public.Engine, Params: public.Params, Overlap: public.Overlap, TableVersion: public.TableVersion,
		Distances: answer.Metres, Nearest: public.Nearest, Within: public.Within, Seconds: map[string]float64{}, Bytes: bytes,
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

func (o *outcome) setTimes(watch *stopwatch) {
	for _, lap := range watch.laps {
		o.Seconds[lap.name] = lap.took.Seconds()
	}
}

// print returns errNoMatch after printing a miss.
func (o *outcome) print(c *console, watch *stopwatch, asJSON bool) error {
	o.setTimes(watch)
	c.info("time", watch.String())
	o.Bytes.print(c)
	if len(o.Distances) > 0 {
		distances := make([]string, len(o.Distances))
		for i, metres := range o.Distances {
			distances[i] = distance(metres)
		}
		c.info("distance", strings.Join(distances, ", "))
	}

	write := o.writeValues
	if asJSON {
		write = o.writeJSON
	}
	if err := write(c.out); err != nil || o.Found {
		return err
	}
	c.info("result", errNoMatch.Error()+o.whyNoMatch())
	return errNoMatch
}

func (o *outcome) whyNoMatch() string {
	switch o.Mode {
	case velopir.CoV:
		return "; a point matches only itself, and --nearest 1, given with the table's --data and no --mode or --engine, finds the nearest"
	case velopir.Nearest:
		return " within " + distance(o.Within)
	}
	return ""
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
