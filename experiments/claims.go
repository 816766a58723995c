package experiments

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/results"
	"example.org/velopir/velopir"
)

// claims is what a command says of its own run, in a line of JSON. All of it is optional.
type claims struct {
	Seconds            *float64        `json:"seconds"`
	PublicBytes        int             `json:"public_bytes"`
	EvaluationKeyBytes int             `json:"evk_bytes"`
	PublicKeyBytes     int             `json:"pk_bytes"`
	QueryBytes         int             `json:"query_bytes"`
	ReplyBytes         int             `json:"reply_bytes"`
	Answer             json.RawMessage `json:"answer"`
}

// findClaims reads the last line of the output that is a JSON object and makes a claim.
// Any other line is the program's own business.
func findClaims(output []byte) (claims, error) {
	for _, line := range slices.Backward(bytes.Split(output, []byte("\n"))) {
		line = bytes.TrimSpace(line)
		if !bytes.HasPrefix(line, []byte("{")) || !json.Valid(line) {
			continue
		}
		var c claims
		if err := json.Unmarshal(line, &c); err != nil {
			return c, fmt.Errorf("in its line %.200q, seconds must be a number and bytes whole numbers", line)
		}
		sizes := []int{c.PublicBytes, c.EvaluationKeyBytes, c.PublicKeyBytes, c.QueryBytes, c.ReplyBytes}
		if slices.Min(sizes) < 0 || c.Seconds != nil && *c.Seconds < 0 {
			return c, fmt.Errorf("its line %.200q has a negative number", line)
		}
		if c.Seconds != nil || c.Answer != nil || slices.Max(sizes) > 0 {
			return c, nil
		}
	}
	return claims{}, nil
}

// enter puts the claims into a sample, and checks the answer if there is one.
func (c claims) enter(sample *results.Sample, q question) error {
	if c.Seconds != nil {
		sample.Seconds, sample.SelfTimed = *c.Seconds, true
	}
	sample.PublicBytes, sample.EvaluationKeyBytes, sample.PublicKeyBytes = c.PublicBytes, c.EvaluationKeyBytes, c.PublicKeyBytes
	sample.QueryBytes, sample.ReplyBytes = c.QueryBytes, c.ReplyBytes
	if c.Answer == nil {
		sample.Verified = false
		return nil
	}
	values, err := answerValues(c.Answer)
	if err != nil {
		return err
	}
	return q.checkValues(velopir.Answer{Values: values}, nil)
}

// answerValues reads a value, a list of values, or null for no match. A number stands for its digits.
func answerValues(answer json.RawMessage) (values []string, err error) {
	var items []json.RawMessage
	if json.Unmarshal(answer, &items) != nil {
		items = []json.RawMessage{answer}
	}
	for _, item := range items {
		var text string
		var number json.Number
		if json.Unmarshal(item, &text) != nil && json.Unmarshal(item, &number) != nil {
			return nil, errors.New("the command's answer must be a string, a number, a list of those, or null")
		}
		values = append(values, text+number.String())
	}
	return values, nil
}
