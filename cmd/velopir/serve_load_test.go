package main

import (
	"testing"

	"example.org/velopir/velopir"
)

func TestAReloadKeepsTheEngineAndTheParameters(t *testing.T) {
	s, first := new(serveCommand), velopir.Public{Mode: velopir.IntV, Engine: velopir.Direct, Params: velopir.Modern}
	for _, c := range []struct {
		public  velopir.Public
		refused bool
	}{
		{first, false},
		{velopir.Public{Mode: first.Mode, Engine: velopir.Gates, Params: first.Params}, true},
		{velopir.Public{Mode: first.Mode, Engine: first.Engine, Params: velopir.Paper}, true},
		{velopir.Public{Mode: velopir.CoV, Engine: first.Engine, Params: first.Params}, false},
	} {
		if err := s.keepTerms(c.public); (err != nil) != c.refused {
			t.Errorf("%s, %s, %s: got %v", c.public.Mode, c.public.Engine, c.public.Params, err)
		}
	}
}
