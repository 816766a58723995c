package gates

import "crypto/subtle"

// findIdentifier returns the place of the wanted identifier, or 0 if it is not listed.
// A server can time the making of a query, so the work here depends on the list alone:
// every byte of every identifier is compared, and nothing branches on the outcome.
func findIdentifier(identifiers []string, wanted string) (place int, listed bool) {
	longest := 0
	for _, id := range identifiers {
		longest = max(longest, len(id))
	}
	padded := make([]byte, longest)
	copy(padded, wanted)

	found := 0
	for i, id := range identifiers {
		difference := uint64(len(id) ^ len(wanted))
		for j := range len(id) {
			difference |= uint64(id[j] ^ padded[j])
		}
		same := int((difference - 1) >> 63) // only 0 wraps around
		place = subtle.ConstantTimeSelect(same&^found, i, place)
		found |= same
	}
	return place, found == 1
}
