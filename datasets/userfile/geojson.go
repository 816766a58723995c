package userfile

import (
	"errors"
	"strings"

	"example.org/velopir/velopir"
)

const geoJSON = "GeoJSON"

type census struct{}

func (c *census) offers(velopir.Mode) bool { return false }

func looksLikeJSON(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), "{") }

func (b *builder) readGeoJSON(string) error { return errors.ErrUnsupported }
