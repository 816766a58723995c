package nearest

import (
	"math"

	"example.org/velopir/internal/tiles/cell"
)

// The cube's faces lie in the plane in two rows. The columns are for the x, y and z
// axes, and a fourth is unused. The faces at the axes' negative ends are in the second row.
const (
	faceWidthBits  = 30
	faceHeightBits = 31
	faceColumns    = 3
)

var faceBits = [2]uint8{faceWidthBits, faceHeightBits}

// Position returns where a latitude and a longitude, in degrees, lie in the plane.
func Position(lat, lon float64) cell.Position { return unitVector(lat, lon).position() }

func (v vector) position() cell.Position {
	parts := [faceColumns]float64{v.x, v.y, v.z}
	column := 0
	for i, part := range parts {
		if math.Abs(part) > math.Abs(parts[column]) {
			column = i
		}
	}
	face := [2]uint32{uint32(column), uint32(math.Float64bits(parts[column]) >> 63)}
	var p cell.Position
	for axis, bits := range faceBits {
		onFace := parts[(column+1+axis)%faceColumns] / math.Abs(parts[column]) // from −1 to 1
		steps := uint32((onFace + 1) * float64(uint32(1)<<(bits-1)))
		p[axis] = face[axis]<<bits | min(steps, 1<<bits-1)
	}
	return p
}

func onOneFace(c cell.Cell) bool { return c.Bits[0] <= faceWidthBits && c.Bits[1] <= faceHeightBits }

func unused(c cell.Cell) bool { return c.Low[0]>>faceWidthBits >= faceColumns }

// corner returns the direction of a corner of a cell on one face. For each axis, ends
// is 0 for the cell's low end and 1 for its high end.
func corner(c cell.Cell, ends [2]int) vector {
	column := int(c.Low[0] >> faceWidthBits)
	var parts [faceColumns]float64
	parts[column] = float64(1 - 2*int(c.Low[1]>>faceHeightBits))
	for axis, bits := range faceBits {
		steps := int64(c.Low[axis]&(1<<bits-1)) + int64(ends[axis])<<c.Bits[axis]
		half := int64(1) << (bits - 1)
		parts[(column+1+axis)%faceColumns] = float64(steps-half) / float64(half)
	}
	return vector{parts[0], parts[1], parts[2]}.unit()
}

// side returns the arc that bounds a cell at one end of an axis.
func side(c cell.Cell, axis, end int) arc {
	var from, to [2]int
	from[axis], to[axis] = end, end
	to[1-axis] = 1
	return arc{corner(c, from), corner(c, to)}
}
