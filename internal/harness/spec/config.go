package spec

import (
	"slices"
	"strconv"
	"strings"

	"example.org/velopir/accel"
	"example.org/velopir/velopir"
)

// Where a configuration's data come from.
const (
	Real      = "real"
	StandIn   = "stand-in"
	Synthetic = "synthetic" // also the name of that dataset
)

// Config is one point of a sweep, and is comparable. In results every choice is
// resolved, and a field that does not apply is empty or 0. Level none has n_p 1
// and batch 1. An engine that does not bootstrap has no circuit, level or batch.
type Config struct {
	Dataset string          `csv:"dataset" json:"dataset,omitempty"`
	Data    string          `csv:"data" json:"data,omitempty"`
	Mode    velopir.Mode    `csv:"mode" json:"mode,omitempty"`
	Engine  velopir.Engine  `csv:"engine" json:"engine,omitempty"`
	Circuit velopir.Circuit `csv:"circuit" json:"circuit,omitempty"` // of an engine that bootstraps
	Op      string          `csv:"op" json:"op,omitempty"`           // empty for a whole query
	Overlap velopir.Overlap `csv:"overlap" json:"overlap,omitempty"` // whole queries only
	Level   velopir.Level   `csv:"level" json:"level,omitempty"`
	Backend accel.Name      `csv:"backend" json:"backend,omitempty"`
	Kernel  string          `csv:"kernel" json:"kernel,omitempty"`
	// Device and DeviceType are empty but for the gpu backend. Only a DeviceType of
	// "GPU" may be labelled as one.
	Device     string         `csv:"device" json:"device,omitempty"`
	DeviceType string         `csv:"device_type" json:"device_type,omitempty"`
	Params     velopir.Params `csv:"params" json:"params,omitempty"`
	NP         int            `csv:"n_p" json:"n_p,omitempty"`
	Batch      int            `csv:"batch" json:"batch,omitempty"`
	M          int            `csv:"M" json:"M,omitempty"`
	LI         int            `csv:"l_I" json:"l_I,omitempty"`
	LS         int            `csv:"l_S" json:"l_S,omitempty"`
	// K and Within, in metres, are the count and the limit of mode nearest; a Within of 0 is no limit.
	K      int `csv:"K" json:"K,omitempty"`
	Within int `csv:"within" json:"within,omitempty"`
	// CutFrom is the rows of the whole dataset if only its first M are used, else 0.
	CutFrom int `csv:"cut_from" json:"cut_from,omitempty"`
}

// Axes lists what a spec can sweep, outermost first.
var Axes = []string{"dataset", "mode", "op", "params", "M", "l_I", "l_S", "K", "within", "engine", "circuit", "overlap", "backend", "kernel", "level", "n_p", "batch"}

// field returns the one of text and number that holds an axis; both are nil for another name.
func (c *Config) field(axis string) (text *string, number *int) {
	switch axis {
	case "dataset":
		text = &c.Dataset
	case "mode":
		text = (*string)(&c.Mode)
	case "op":
		text = &c.Op
	case "params":
		text = (*string)(&c.Params)
	case "engine":
		text = (*string)(&c.Engine)
	case "circuit":
		text = (*string)(&c.Circuit)
	case "overlap":
		text = (*string)(&c.Overlap)
	case "backend":
		text = (*string)(&c.Backend)
	case "kernel":
		text = &c.Kernel
	case "level":
		text = (*string)(&c.Level)
	case "M":
		number = &c.M
	case "l_I":
		number = &c.LI
	case "l_S":
		number = &c.LS
	case "K":
		number = &c.K
	case "within":
		number = &c.Within
	case "n_p":
		number = &c.NP
	case "batch":
		number = &c.Batch
	}
	return text, number
}

// Get returns the value of one of the Axes, or "" where it does not apply.
func (c Config) Get(axis string) string {
	switch text, number := c.field(axis); {
	case text != nil:
		return *text
	case number != nil && *number != 0:
		return strconv.Itoa(*number)
	}
	return ""
}

// With returns c with another value on one axis; "" and "auto" clear it.
func (c Config) With(axis, value string) Config {
	if value == auto {
		value = ""
	}
	if text, number := c.field(axis); text != nil {
		*text = value
	} else if number != nil {
		*number, _ = strconv.Atoi(value) // 0 for ""
	}
	return c
}

// auto leaves an axis to the dataset, the backend or the machine.
const auto = "auto"

// String lists the axes that apply, as --set takes them.
func (c Config) String() string {
	var parts []string
	for _, axis := range Axes {
		if value := c.Get(axis); value != "" {
			parts = append(parts, axis+"="+value)
		}
	}
	return strings.Join(parts, " ")
}

// Upgraded returns a stored configuration with defaults for the axes that are newer than it.
func (c Config) Upgraded() Config {
	if c.Circuit == "" && c.Engine.Bootstraps() {
		c.Circuit = defaults.Circuit
	}
	return c
}

// InLibrary reports whether one of the library's engines runs c, and not Download or a command.
func (c Config) InLibrary() bool { return slices.Contains(velopir.Engines(), c.Engine) }

// HasWidth reports whether the mode has an l_I. Shapes and distances have none to choose.
func (c Config) HasWidth() bool { return c.Mode != velopir.InPolygon && c.Mode != velopir.Nearest }
