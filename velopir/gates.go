package velopir

import (
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/internal/gates/algorithm"
)

// maxTableBits bounds a Gates table. Each bit costs the server 2.5 to 3.2 kB for
// each client, and about two bootstraps for each query.
const maxTableBits = 1 << 20

// tableBits is the number of ciphertexts in the public key and the encrypted table.
func (p *Public) tableBits() int { return p.Rows * (p.Dimension*p.LocationBits + p.ValueBits) }

func (p *Public) checkTableBits() error {
	if p.Rows > maxTableBits || p.tableBits() > maxTableBits {
		return fmt.Errorf("%d rows of %d bits are more than the %d bits that the gates engine takes; use the direct engine",
			p.Rows, p.Dimension*p.LocationBits+p.ValueBits, maxTableBits)
	}
	return nil
}

func (p *Public) validateGates() error {
	if p.Mode == IdM && (len(p.Identifiers) == 0 || len(p.Identifiers) > min(p.Rows, 1<<p.LocationBits)) {
		return fmt.Errorf("%d identifiers do not fit M = %d and l_I = %d", len(p.Identifiers), p.Rows, p.LocationBits)
	}
	if p.Overlap == OverlapError && len(p.RowNumbers) != p.Rows {
		return errors.New("the list of row numbers does not match M")
	}
	return p.checkTableBits()
}

func (p *Public) lookup() algorithm.Lookup {
	l := algorithm.Lookup{Mode: p.mode(), Rows: p.Rows, LocationBits: p.LocationBits, ValueBits: p.ValueBits, Selection: algorithm.FirstMatch}
	switch p.Overlap {
	case OverlapXOR:
		l.Selection = algorithm.BareXOR
	case OverlapError:
		l.Selection = algorithm.ReportMatches
	}
	return l
}

func (p *Public) gatesQueryBits(l location) []bool {
	if p.Mode == IdM { // an unknown identifier asks for the first, and ignores the reply
		return appendBits(nil, int64(max(0, slices.Index(p.Identifiers, l.id))), p.LocationBits)
	}
	return appendBits(appendBits(nil, l.cell[0], p.LocationBits), l.cell[1], p.LocationBits)
}

func (p *Public) gatesAnswer(l location, outputs []bool) (Answer, error) {
	value, flags := outputs[:p.ValueBits], outputs[p.ValueBits:]
	if p.Mode == IdM && !slices.Contains(p.Identifiers, l.id) || len(flags) > 0 && !slices.Contains(flags, true) {
		return p.noMatch(), nil
	}
	if p.Overlap == OverlapError {
		var rows []int
		for i, matches := range flags {
			if matches {
				rows = append(rows, p.RowNumbers[i])
			}
		}
		if len(rows) > 1 {
			return Answer{}, &AmbiguousError{rows}
		}
	}
	return Answer{[]string{p.Encoding.decode(packBits(value))}}, nil
}
