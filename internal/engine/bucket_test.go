package engine

import (
	"slices"
	"strconv"
	"testing"
)

// repeatingIDs is 100 rows with 30 identifiers. A row's value is its number.
type repeatingIDs struct{ Table }

func (repeatingIDs) Len() int             { return 100 }
func (repeatingIDs) Value(row int) string { return strconv.Itoa(row) }
func (repeatingIDs) Location(row int) (Location, error) {
	return Location{ID: strconv.Itoa(row % 30)}, nil
}

func TestBucketsHoldEveryRowOfARepeatedKey(t *testing.T) {
	entries, err := (&Public{Mode: IdM, Overlap: OverlapAll}).Entries(repeatingIDs{})
	if err != nil || entries.Len() != 30 {
		t.Fatalf("got %v, %v; want 30 keys", entries, err)
	}
	for _, count := range []int{1, 7, 64} {
		var buckets [][]byte
		var sizes []int
		for bucket := range entries.Buckets(count) {
			buckets, sizes = append(buckets, slices.Clone(bucket)), append(sizes, len(bucket))
		}
		if promised := entries.BucketSizes(count); !slices.Equal(sizes, promised) {
			t.Fatalf("the buckets have %v bytes, not %v", sizes, promised)
		}
		for id := range 30 {
			var want []string
			for row := id; row < 100; row += 30 {
				want = append(want, strconv.Itoa(row))
			}
			key := strconv.Itoa(id)
			got, err := FindInBucket(buckets[Bucket(KeyHash(key), count)], key)
			if err != nil || !slices.Equal(got.Values, want) {
				t.Errorf("in %d buckets, key %s has %v, %v; want %v", count, key, got.Values, err, want)
			}
		}
	}
}
