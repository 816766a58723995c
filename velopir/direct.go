package velopir

import (
	"errors"

	"example.org/velopir/accel"
)

var errNoDirect = errors.New("the direct engine is not built yet")

func newDirectTable(*Public, *Table, accel.Backend) (engine, error) { return nil, errNoDirect }
func (p *Public) validateDirect() error                             { return errNoDirect }
func (p *Public) directQueryBits(location) []uint32                 { return nil }
func (p *Public) directAnswer(location, []uint32) (Answer, error)   { return Answer{}, errNoDirect }
