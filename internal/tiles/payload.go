package tiles

import (
	"encoding/binary"
	"errors"
	"math"

	"example.org/velopir/internal/engine"
)

// payload is what a cell keeps of a box's or a shape's row, which is as much as the
// client needs to apply the overlap rule itself.
func payload(p *engine.Public, table engine.Table, row int) []byte {
	value := table.Value(row)
	switch p.Overlap {
	case engine.OverlapError:
		return append(binary.AppendUvarint(nil, uint64(row+1)), value...)
	case engine.OverlapXOR:
		return p.Encoding.Encode(value)
	default:
		return []byte(value)
	}
}

// applyOverlapRule takes the payloads of the rows that match, the winner first.
func applyOverlapRule(p *engine.Public, payloads [][]byte) (answer engine.Answer, err error) {
	switch {
	case len(payloads) == 0:
		return answer, nil
	case p.Overlap == engine.OverlapXOR:
		return engine.Answer{Values: []string{p.Encoding.XOR(payloads)}}, nil
	case p.Overlap == engine.OverlapError:
		return onlyMatch(payloads)
	case p.Overlap.HasWinner():
		payloads = payloads[:1]
	}
	for _, value := range payloads {
		answer.Values = append(answer.Values, string(value))
	}
	return answer, nil
}

func onlyMatch(payloads [][]byte) (answer engine.Answer, err error) {
	for _, numbered := range payloads {
		row, size := binary.Uvarint(numbered)
		if size <= 0 || row > math.MaxInt32 {
			return engine.Answer{}, errors.New("a row's number is malformed")
		}
		if len(payloads) == 1 {
			return engine.Answer{Values: []string{string(numbered[size:])}}, nil
		}
		answer.Ambiguous = append(answer.Ambiguous, int(row))
	}
	return answer, nil
}
