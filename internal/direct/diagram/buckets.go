package diagram

// FromBuckets selects one of 2^bits contents by its number.
func FromBuckets(bits int, buckets []string) (*Diagram, error) {
	b := newBuilder(bits)
	var choose func(bit int, buckets []string) Ref
	choose = func(bit int, buckets []string) Ref {
		if bit == bits {
			return b.leaf(buckets[0])
		}
		half := len(buckets) / 2
		return b.node(bit, choose(bit+1, buckets[:half]), choose(bit+1, buckets[half:]))
	}
	return b.finish(choose(0, buckets))
}
