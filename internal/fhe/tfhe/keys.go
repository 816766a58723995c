package tfhe

// SecretKey is the client's key, one bit to a word. It is safe to share.
type SecretKey struct {
	Params Params
	LWE    []uint32 // n bits
	Ring   []uint32 // k polynomials of N bits
}

// NewSecretKey draws a key.
func NewSecretKey(p Params, random *Random) *SecretKey {
	return &SecretKey{p, random.bits(p.LWEDimension), random.bits(p.ExtractedDimension())}
}

// EvaluationKey is what a server needs to bootstrap. It is safe to share.
type EvaluationKey struct {
	Params Params
	// Bootstrap holds a TRGSW ciphertext of each bit of the LWE key.
	Bootstrap Seeded
	// KeySwitch holds the LWE ciphertext of m·s_i/base^(level+1), for bit s_i of the
	// ring key, in row (i·levels + level)·multiples + m − 1.
	KeySwitch Seeded
}

// NewEvaluationKey encrypts the LWE key under the ring key, for the blind rotation, and
// the ring key under the LWE key, for the key switch.
func (k *SecretKey) NewEvaluationKey(random *Random) *EvaluationKey {
	p := k.Params
	messages := make([]uint32, 0, p.KeySwitchRows())
	for _, bit := range k.Ring {
		for level := range p.KeySwitchLevels {
			for multiple := range uint32(p.KeySwitchMultiples) {
				messages = append(messages, (multiple+1)*bit<<(32-(level+1)*p.KeySwitchBaseLog))
			}
		}
	}
	return &EvaluationKey{p, k.EncryptTRGSW(k.LWE, random), k.EncryptLWE(messages, random)}
}

// ExpandKeySwitch writes the key-switching key into rows, stride words apart.
func (k *EvaluationKey) ExpandKeySwitch(rows []uint32, stride int) {
	n, masks := k.Params.LWEDimension, k.KeySwitch.Seed.masks()
	for i, body := range k.KeySwitch.Bodies {
		masks.fill(rows[i*stride:][:n], i)
		rows[i*stride+n] = body
	}
}
