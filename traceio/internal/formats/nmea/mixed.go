package nmea

import (
	"bufio"
	"bytes"
	"io"

	"github.com/ndnroam/ndnroam/traceio/internal/input"
)

// isMixed recognises a log in which a receiver's binary frames stand between the sentences.
func isMixed(start []byte) bool {
	hasFix := bytes.Contains(start, []byte("GGA,")) || bytes.Contains(start, []byte("RMC,"))
	return hasFix && bytes.Contains(start, []byte("$G")) && bytes.IndexByte(start, 0) >= 0
}

func readMixed(file *input.Binary) error {
	printable := &input.Binary{Source: file.Source, Content: bufio.NewReader(blanker{source: file.Content})}
	return printable.ReadText(read)
}

// A blanker puts a space for each byte that no sentence has.
type blanker struct{ source io.Reader }

func (b blanker) Read(p []byte) (int, error) {
	n, err := b.source.Read(p)
	for i, c := range p[:n] {
		if (c < ' ' || c > '~') && c != '\r' && c != '\n' {
			p[i] = ' '
		}
	}
	return n, err
}
