package tiles

import (
	"slices"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/tiles/retrieve"
)

// hashedTiles makes each tile a bucket of keys. Few large tiles fill evenly and make
// long replies; many small ones make long queries. It tries both ends and all between.
func hashedTiles(p *engine.Public, table engine.Table) (retrieve.Source, error) {
	entries, err := p.Entries(table)
	if err != nil {
		return retrieve.Source{}, err
	}
	best, least := 0, 0
	most := min(entries.Len(), 1+entries.Size()/(2*retrieve.BlockBytes), retrieve.MaxTiles)
	// Past this, the mean tile alone would be longer than a reply can be.
	fewest := 1 + entries.Size()/(retrieve.MaxBlocks*retrieve.BlockBytes)
	for count := fewest; count == fewest || count <= most; count += 1 + count/8 {
		cost := retrieve.Plan(count, slices.Max(entries.BucketSizes(count))).Cost()
		if best == 0 || cost < least {
			best, least = count, cost
		}
	}
	return retrieve.Source{Sizes: entries.BucketSizes(best), Tiles: entries.Buckets(best)}, nil
}

// hashFinder finds a key's tile by its hash.
type hashFinder struct{ *engine.Public }

func (f hashFinder) tile(at engine.Location) int {
	return engine.Bucket(engine.KeyHash(f.Key(at)), f.Tiles)
}

func (f hashFinder) answer(at engine.Location, tile []byte) (engine.Answer, error) {
	return engine.FindInBucket(tile, f.Key(at))
}
