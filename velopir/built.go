package velopir

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"io"

	"example.org/velopir/accel"
	"example.org/velopir/internal/engine"
)

// BuiltMagic starts every built table, and no text file.
const BuiltMagic = "\x89VLPT\r\n\x00"

const builtFormat = 1

// builtHeader follows the magic. The public parameters come next, and then the
// engine's own bytes, each with a checksum of the whole file so far.
type builtHeader struct{ Format, PublicBytes uint32 }

// checksum is a running CRC-32C that counts its bytes.
type checksum struct {
	hash.Hash32
	bytes int64
}

func newChecksum() *checksum { return &checksum{Hash32: crc32.New(crc32.MakeTable(crc32.Castagnoli))} }

func (c *checksum) Write(p []byte) (int, error) {
	c.bytes += int64(len(p))
	return c.Hash32.Write(p)
}

// WriteTo stores the compiled table, for ReadServer. The same table always gives the
// same bytes. Only a table of the Tiles engine can be stored.
func (s *Server) WriteTo(w io.Writer) (int64, error) {
	stored, ok := s.engine.(engine.Writer)
	if !ok {
		return 0, fmt.Errorf("only a table of the %s engine can be stored", Tiles)
	}
	public, err := json.Marshal(s.public)
	if err != nil {
		return 0, err
	}
	head, err := binary.Append([]byte(BuiltMagic), binary.LittleEndian, builtHeader{builtFormat, uint32(len(public))})
	if err != nil {
		return 0, err
	}
	sum := newChecksum()
	w = io.MultiWriter(w, sum)
	if _, err := w.Write(append(head, public...)); err != nil {
		return sum.bytes, err
	}
	if err := binary.Write(w, binary.LittleEndian, sum.Sum32()); err != nil {
		return sum.bytes, err
	}
	if err := stored.Write(w); err != nil {
		return sum.bytes, err
	}
	err = binary.Write(w, binary.LittleEndian, sum.Sum32())
	return sum.bytes, err
}

// ReadServer reads what WriteTo wrote, to its end, and refuses it if it is damaged. A
// nil backend is the fastest CPU kernel.
func ReadServer(r io.Reader, backend accel.Backend) (*Server, error) {
	s, err := readServer(r, backend)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errors.New("the built table is damaged: it ends too soon")
	}
	return s, err
}

func readServer(r io.Reader, backend accel.Backend) (*Server, error) {
	sum := newChecksum()
	r = io.TeeReader(r, sum)
	public, err := readBuiltPublic(r, sum)
	if err != nil {
		return nil, err
	}
	client, err := public.check()
	if err != nil {
		return nil, fmt.Errorf("the built table's public parameters: %w", err)
	}
	reader, ok := registry[public.Engine].(engine.Reader)
	if !ok {
		return nil, fmt.Errorf("the %s engine has no built tables", public.Engine)
	}
	backend, err = public.Engine.backend(backend)
	if err != nil {
		return nil, err
	}
	stored, err := reader.Read(public.forEngine(), r, backend)
	if err != nil {
		return nil, fmt.Errorf("the built table is damaged: %w", err)
	}
	if err := sum.verify(r); err != nil {
		return nil, err
	}
	if extra, _ := io.ReadFull(r, make([]byte, 1)); extra > 0 {
		return nil, errors.New("the built table is damaged: bytes follow its end")
	}
	return &Server{public: public, words: client.Words(), engine: stored}, nil
}

func readBuiltPublic(r io.Reader, sum *checksum) (public Public, err error) {
	magic := make([]byte, len(BuiltMagic))
	if _, err := io.ReadFull(r, magic); err != nil {
		return public, err
	}
	if string(magic) != BuiltMagic {
		return public, errors.New("this is not a built table")
	}
	var header builtHeader
	if err := binary.Read(r, binary.LittleEndian, &header); err != nil {
		return public, err
	}
	if header.Format != builtFormat {
		return public, fmt.Errorf("the built table is damaged or of a later release: it has format %d, and this release reads format %d", header.Format, builtFormat)
	}
	var text bytes.Buffer // which grows with the bytes that are there, not with the header's claim
	if _, err := io.CopyN(&text, r, int64(header.PublicBytes)); err != nil {
		return public, err
	}
	if err := sum.verify(r); err != nil {
		return public, err
	}
	err = json.Unmarshal(text.Bytes(), &public)
	return public, err
}

// verify reads the checksum that the writer had at this point.
func (c *checksum) verify(r io.Reader) error {
	want, got := c.Sum32(), uint32(0)
	if err := binary.Read(r, binary.LittleEndian, &got); err != nil {
		return err
	}
	if got != want {
		return errors.New("the built table is damaged: its checksum does not match")
	}
	return nil
}
