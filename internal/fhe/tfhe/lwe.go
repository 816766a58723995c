package tfhe

// Eighth is 1/8 on the torus. A gate's bit is +Eighth for 1 and −Eighth for 0.
const Eighth uint32 = 1 << 29

// Encode is the paper's Ecd.
func Encode(bit bool) uint32 {
	if bit {
		return Eighth
	}
	return ^Eighth + 1
}

// LWE is a ciphertext: n mask words a, then the body b = <a, s> + message + noise.
type LWE []uint32

// Trivial returns the noiseless ciphertext of bit, valid under any key.
func (p Params) Trivial(bit bool) LWE {
	ct := make(LWE, p.LWELen())
	ct[p.LWEDimension] = Encode(bit)
	return ct
}

// Seeded is a list of fresh ciphertexts, compressed to their bodies and the seed
// of their masks.
type Seeded struct {
	Seed   Seed
	Bodies []uint32
}

// ExpandLWE returns the LWE ciphertexts that s stands for.
func (p Params) ExpandLWE(s Seeded) []LWE {
	list, words := make([]LWE, len(s.Bodies)), make([]uint32, len(s.Bodies)*p.LWELen())
	masks := s.Seed.masks()
	for i, body := range s.Bodies {
		list[i], words = words[:p.LWELen():p.LWELen()], words[p.LWELen():]
		masks.fill(list[i][:p.LWEDimension], i)
		list[i][p.LWEDimension] = body
	}
	return list
}

// EncryptLWE encrypts torus elements.
func (k *SecretKey) EncryptLWE(messages []uint32, random *Random) Seeded {
	s := Seeded{random.seed(), make([]uint32, len(messages))}
	masks, mask := s.Seed.masks(), make([]uint32, k.Params.LWEDimension)
	for i, message := range messages {
		masks.fill(mask, i)
		s.Bodies[i] = dot(mask, k.LWE) + message + random.noise(k.Params.LWESigma)
	}
	return s
}

// EncryptBits encrypts bits for gates.
func (k *SecretKey) EncryptBits(bits []bool, random *Random) Seeded {
	messages := make([]uint32, len(bits))
	for i, bit := range bits {
		messages[i] = Encode(bit)
	}
	return k.EncryptLWE(messages, random)
}

// Phase returns the message of ct with its noise.
func (k *SecretKey) Phase(ct LWE) uint32 { return ct[len(k.LWE)] - dot(ct, k.LWE) }

// DecryptBit returns the bit that ct encrypts.
func (k *SecretKey) DecryptBit(ct LWE) bool { return int32(k.Phase(ct)) > 0 }

func dot(mask, key []uint32) (sum uint32) {
	mask = mask[:len(key)]
	for i, bit := range key {
		sum += mask[i] * bit
	}
	return sum
}
