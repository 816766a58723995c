package opencl

import (
	"testing"
	"time"
)

// card is a model of a device, which runs so many rotations at once in the time of one.
type card struct {
	atOnce int
	lone   time.Duration
}

func (c card) time(rotations int) time.Duration {
	return time.Duration((rotations+c.atOnce-1)/c.atOnce) * c.lone
}

func TestPaceFillsACardWithoutALongLaunch(t *testing.T) {
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		card
		least   int // rotations in a launch, once the pace has settled
		longest time.Duration
	}{
		"a large card":                 {card{136, 10 * ms}, 136 * 25, launchTime + 10*ms},
		"few work-groups at once":      {card{12, 30 * ms}, 12 * 8, launchTime + 30*ms},
		"slow, but wide":               {card{64, 400 * ms}, 64, 800 * ms},
		"too slow for two rotations":   {card{1, 1100 * ms}, 1, 1100 * ms},
		"too quick for the host clock": {card{1, 0}, maxRotations, 0},
	} {
		p, largest := newPace(), 0
		for range 40 {
			rotations := p.limit
			if rotations > max(1, 2*largest) || rotations > maxRotations || c.time(rotations) > c.longest {
				t.Fatalf("%s: %d rotations take %v, and the most so far were %d", name, rotations, c.time(rotations), largest)
			}
			largest = max(largest, rotations)
			p.observe(rotations, c.time(rotations))
		}
		settled := p.limit
		p.observe(1, c.lone)
		if settled < c.least || p.limit < settled {
			t.Errorf("%s: %d rotations, and %d after a lone gate; want at least %d", name, settled, p.limit, c.least)
		}
	}
}

func TestPaceShrinksAfterASlowLaunch(t *testing.T) {
	p := newPace()
	p.observe(40, time.Millisecond)
	p.observe(80, 4*launchTime)
	if p.limit != 20 {
		t.Errorf("got %d rotations, want 20", p.limit)
	}
}
