package spec

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"
)

// Network is the link between client and server that a spec states. Nothing is sent
// over it: times that rest on it are modelled.
type Network struct {
	Up        float64 `json:"up_bits_per_second"` // from the client
	Down      float64 `json:"down_bits_per_second"`
	RoundTrip float64 `json:"round_trip_seconds"`
}

// Seconds models the time that messages spend on the network, without headers,
// handshakes or slow start.
func (n Network) Seconds(upBytes, downBytes, roundTrips int) float64 {
	return 8*float64(upBytes)/n.Up + 8*float64(downBytes)/n.Down + float64(roundTrips)*n.RoundTrip
}

func (r *reader) network(n *yaml.Node) *Network {
	if n == nil {
		return nil
	}
	keys := []string{"up", "down", "round_trip"}
	fields := r.fields(n, keys...)
	for _, key := range keys {
		if fields[key] == nil {
			r.fail(n, fmt.Errorf("the network needs %s, as in {up: 10 Mbit/s, down: 50 Mbit/s, round_trip: 40 ms}", key))
			return nil
		}
	}
	return &Network{r.rate(fields["up"]), r.rate(fields["down"]), r.duration(fields["round_trip"]).Seconds()}
}

var ratePattern = regexp.MustCompile(`^([0-9.]+) *([kKMG]?)(bit/s|bit|bps|B/s)$`)

// rate gives bits a second. Its prefixes are decimal, as they are for links.
func (r *reader) rate(n *yaml.Node) float64 {
	if parts := ratePattern.FindStringSubmatch(r.text(n)); parts != nil {
		rate, err := strconv.ParseFloat(parts[1], 64)
		rate *= map[string]float64{"": 1, "K": 1e3, "M": 1e6, "G": 1e9}[strings.ToUpper(parts[2])]
		if parts[3] == "B/s" {
			rate *= 8
		}
		if err == nil && rate >= 1 && rate < 1e18 {
			return rate
		}
	}
	r.fail(n, fmt.Errorf("bad rate %q; give one such as 500 kbit/s, 10 Mbit/s or 2 MB/s", n.Value))
	return 0
}

func (r *reader) duration(n *yaml.Node) time.Duration {
	d, err := time.ParseDuration(strings.Replace(strings.ReplaceAll(r.text(n), " ", ""), "min", "m", 1))
	if err != nil || d < 0 {
		r.fail(n, fmt.Errorf("bad time %q; give one such as 40 ms, 30 s or 10 min", n.Value))
	}
	return d
}
