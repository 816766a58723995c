package main

import (
	"encoding/json"
	"errors"
	"fmt"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// traffic is the "bytes" of --json.
type traffic struct {
	Keys  int `json:"keys"`
	Query int `json:"query"`
	Reply int `json:"reply"`
	Table int `json:"table"` // the public parameters
	// Download is absent where a server does not tell it.
	Download int `json:"download,omitempty"`
}

func newTraffic(public velopir.Public, keyBytes int) (traffic, error) {
	sizes, sizesErr := public.Sizes()
	description, err := json.Marshal(public)
	return traffic{keyBytes, sizes.Query, sizes.Reply, len(description), public.DownloadBytes}, errors.Join(sizesErr, err)
}

func (t traffic) print(c *console) {
	sizes := fmt.Sprintf("table %s, query %s, reply %s", numeral.Bytes(t.Table), numeral.Bytes(t.Query), numeral.Bytes(t.Reply))
	if t.Keys > 0 {
		sizes = "keys " + numeral.Bytes(t.Keys) + ", " + sizes
	}
	c.info("bytes", sizes)
	whole := numeral.Bytes(t.Download) + " for the columns in use, compressed"
	switch lookup := t.Keys + t.Table + t.Query + t.Reply; {
	case t.Download == 0:
	case t.Download < lookup:
		c.info("download", fmt.Sprintf("%s: cheaper than one lookup (%s), and as private", whole, numeral.Bytes(lookup)))
	default:
		c.info("download", fmt.Sprintf("%s: %s times one lookup", whole, numeral.Number(float64(t.Download)/float64(lookup))))
	}
}

// printTraffic says what a lookup will move, before any is made.
func (t *loadedTable) printTraffic(c *console) error {
	bytes, err := newTraffic(t.server.Public(), 0)
	if err == nil {
		bytes.Download = t.download
		bytes.print(c)
	}
	return err
}
