// Package cell cuts a map in halves until what matters in each cell fits a tile,
// and writes the index from a position to its cell. It knows nothing of geometry or
// of cryptography.
package cell

// Position is a point of the plane that is cut, which is 2^32 steps wide on both axes.
type Position [2]uint32

// Cell is a rectangle of the plane. On each axis it starts at Low and is 2^Bits steps wide.
type Cell struct {
	Low  Position
	Bits [2]uint8
}

// Whole returns the whole plane.
func Whole() Cell { return Cell{Bits: [2]uint8{32, 32}} }

// Last returns the greatest position inside the cell.
func (c Cell) Last() Position {
	return Position{c.Low[0] + uint32(uint64(1)<<c.Bits[0]-1), c.Low[1] + uint32(uint64(1)<<c.Bits[1]-1)}
}

// Halves cuts the cell across an axis on which it is more than one step wide.
func (c Cell) Halves(axis int) (low, high Cell) {
	c.Bits[axis]--
	low, high = c, c
	high.Low[axis] += 1 << c.Bits[axis]
	return low, high
}

// Content is all that a client needs to answer for any position in one cell. Its
// methods leave it unchanged, so a table can be cut more than once, and several
// goroutines call them at once.
type Content interface {
	// Size is at least the number of bytes that Append adds, and close to it.
	Size() int
	Append(bytes []byte) []byte
	// Halve chooses an axis, and returns the contents of the cell's Halves across
	// it. It reports false if the cell cannot be cut, or no cut could ever help.
	Halve() (axis int, low, high Content, ok bool)
}
