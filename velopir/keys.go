package velopir

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/fhe/wire"
)

// SecretKey decrypts a client's queries and replies. It must not leave the client.
type SecretKey struct{ key *tfhe.SecretKey }

// EvaluationKey lets a server bootstrap gates. Its masks are compressed to seeds.
type EvaluationKey struct {
	key   *tfhe.EvaluationKey
	owner wire.Tag
}

// fingerprint marks what was made with this key, so that a mix-up is an error and
// not a wrong answer.
func (k *SecretKey) fingerprint() wire.Tag {
	text := []byte("velopir key fingerprint")
	for _, bit := range slices.Concat(k.key.LWE, k.key.Ring) {
		text = append(text, byte(bit))
	}
	digest := sha256.Sum256(text)
	return wire.Tag(digest[:])
}

// MarshalBinary writes the versioned wire format.
func (k *SecretKey) MarshalBinary() ([]byte, error) {
	if k == nil || k.key == nil {
		return nil, errors.New("secret key: it is empty")
	}
	parts := []tfhe.Seeded{{Bodies: k.key.LWE}, {Bodies: k.key.Ring}}
	return (&wire.Message{Kind: wire.SecretKey, Params: k.key.Params.Name, Parts: parts}).Encode()
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (k *SecretKey) UnmarshalBinary(data []byte) error {
	m, params, err := decodeKey(data, wire.SecretKey, func(p tfhe.Params) []int { return []int{p.LWEDimension, p.ExtractedDimension()} })
	if err != nil {
		return err
	}
	if slices.Max(slices.Concat(m.Parts[0].Bodies, m.Parts[1].Bodies)) > 1 {
		return errors.New("secret key: it is not binary")
	}
	k.key = &tfhe.SecretKey{Params: params, LWE: m.Parts[0].Bodies, Ring: m.Parts[1].Bodies}
	return nil
}

// MarshalBinary writes the versioned wire format.
func (k *EvaluationKey) MarshalBinary() ([]byte, error) {
	if k == nil || k.key == nil {
		return nil, errors.New("evaluation key: it is empty")
	}
	parts := []tfhe.Seeded{k.key.Bootstrap, k.key.KeySwitch}
	return (&wire.Message{Kind: wire.EvaluationKey, Params: k.key.Params.Name, Tag: k.owner, Parts: parts}).Encode()
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (k *EvaluationKey) UnmarshalBinary(data []byte) error {
	m, params, err := decodeKey(data, wire.EvaluationKey, evaluationKeyWords)
	if err != nil {
		return err
	}
	k.key, k.owner = &tfhe.EvaluationKey{Params: params, Bootstrap: m.Parts[0], KeySwitch: m.Parts[1]}, m.Tag
	return nil
}

func evaluationKeyWords(p tfhe.Params) []int {
	return []int{p.LWEDimension * p.TRGSWBodyLen(), p.KeySwitchRows()}
}

func decodeKey(data []byte, kind wire.Kind, words func(tfhe.Params) []int) (m wire.Message, params tfhe.Params, err error) {
	if err = m.Decode(data, kind); err != nil {
		return m, params, err
	}
	if params, err = tfhe.ByName(m.Params); err != nil {
		return m, params, err
	}
	for i, want := range words(params) {
		if got := len(m.Parts[i].Bodies); got != want {
			return m, params, fmt.Errorf("%s: part %d has %d words, but the %s parameters need %d", kind, i+1, got, params.Name, want)
		}
	}
	return m, params, nil
}
