package engine

// Table is a server's rows as an engine reads them: counted from 0, with coordinates
// on the grid and identifiers normalized. Its errors name the row.
type Table interface {
	Len() int
	// Value has been checked against the encoding and l_S.
	Value(row int) string
	// Priority lists the rows, with the winner of any overlap earlier.
	Priority() []int
	// Rectangles gives a row's box: one rectangle, or two across the antimeridian.
	Rectangles(row int) ([]Rectangle, error)
	// Location gives a row's point or identifier.
	Location(row int) (Location, error)
	// Parts gives a row's shape: its polygons, their rings and their vertices.
	Parts(row int) ([][][]Point, error)
	// Blame makes an error name a row.
	Blame(row int, err error) error
}

// Point is a point of the grid: latitude, then longitude, in signed steps.
type Point = [2]int64

// Rectangle is a box on the grid, as the paper orders it: x_left, x_right, y_left,
// y_right, where x is the latitude. Its right edges lie outside it.
type Rectangle = [4]int64

// Location is where a row lies, or what a client asks for: a point of the grid or a
// normalized identifier.
type Location struct {
	Point Point
	ID    string
}

// WidthError marks an error that another l_I could mend.
type WidthError struct{ Err error }

func (e *WidthError) Error() string { return e.Err.Error() }
func (e *WidthError) Unwrap() error { return e.Err }

// TooLargeError marks a sound table that is past a limit of one engine.
type TooLargeError struct{ Err error }

func (e *TooLargeError) Error() string { return e.Err.Error() }
func (e *TooLargeError) Unwrap() error { return e.Err }
