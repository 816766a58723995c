package spec

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// ParamSet returns a built-in parameter set, or one of the spec's own.
func (s Spec) ParamSet(name velopir.Params) (tfhe.Params, error) {
	if p, own := s.ParamSets[name]; own {
		return p, nil
	}
	return tfhe.ByName(string(name))
}

func (r *reader) paramSets(n *yaml.Node) map[velopir.Params]tfhe.Params {
	sets := map[velopir.Params]tfhe.Params{}
	r.pairs(n, func(key, value *yaml.Node) {
		name := r.newName(key, "parameter set", numeral.Strings(velopir.ParamSets()))
		faults := len(r.faults)
		p := r.paramSet(value)
		p.Name = name
		if err := p.Check(); err != nil && len(r.faults) == faults {
			r.fail(key, fmt.Errorf("the parameter set %s is refused: %w", name, err))
		}
		sets[velopir.Params(name)] = p
	})
	return sets
}

// paramSet starts from the built-in set under the key like, and changes what is given.
func (r *reader) paramSet(n *yaml.Node) (p tfhe.Params) {
	counts := map[string]*int{
		"n": &p.LWEDimension, "N": &p.N, "k": &p.K, "base_log": &p.BaseLog, "levels": &p.Levels,
		"ks_base_log": &p.KeySwitchBaseLog, "ks_levels": &p.KeySwitchLevels, "ks_multiples": &p.KeySwitchMultiples,
	}
	deviations := map[string]*float64{"lwe_sigma": &p.LWESigma, "ring_sigma": &p.RingSigma}
	keys := slices.Concat(slices.Sorted(maps.Keys(counts)), slices.Sorted(maps.Keys(deviations)))
	fields := r.fields(n, append([]string{"like"}, keys...)...)
	like := r.choice(fields["like"], "parameter set", numeral.Strings(velopir.ParamSets()))
	p, _ = tfhe.ByName(cmp.Or(like, tfhe.PaperName)) // choice has reported a bad name
	for _, key := range keys {
		if fields[key] == nil {
			continue
		}
		var err error
		text, hint := r.text(fields[key]), "a whole number"
		if count := counts[key]; count != nil {
			*count, err = strconv.Atoi(text)
		} else {
			*deviations[key], err = parseDeviation(text)
			hint = "a fraction of the torus, such as 3e-5 or 2^-15"
		}
		if err != nil {
			r.fail(fields[key], fmt.Errorf("bad %s %q; give %s", key, text, hint))
		}
	}
	if fields["ks_multiples"] == nil && p.KeySwitchMultiples > 1 && p.KeySwitchBaseLog > 0 {
		p.KeySwitchMultiples = 1 << (p.KeySwitchBaseLog - 1) // still a row for each magnitude of a digit
	}
	return p
}

func parseDeviation(text string) (float64, error) {
	exponent, isPower := strings.CutPrefix(text, "2^")
	x, err := strconv.ParseFloat(exponent, 64)
	if isPower {
		x = math.Exp2(x)
	}
	return x, err
}
