package ndnlp_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/ndnlp"
)

func unhex(text string) []byte {
	b, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	return b
}

const (
	interest = "0505 0703080141" // /A

	nackFrame   = "6415 6201ab fd032005fd03210196 5007" + interest
	taggedFrame = "6427 fd033405fd03350101 fd03840109 fd0388021234 fd03ac0107 fd03bc0101 5007" + interest
)

func TestEncodingByHand(t *testing.T) {
	nack := ndnlp.Frame{Packet: unhex(interest), PitToken: []byte{0xab}, Nack: true, Reason: ndnlp.NoRoute}
	tagged := ndnlp.Frame{Packet: unhex(interest), Hops: 2, Original: true, NoCache: true, Message: []byte{7}}
	tagged.Tags.Set(956, 1)
	tagged.Tags.Set(904, 0x1234)

	for text, frame := range map[string]ndnlp.Frame{
		interest:    {Packet: unhex(interest)},
		"6400":      {},
		nackFrame:   nack,
		taggedFrame: tagged,
	} {
		wire := unhex(text)
		want := hex.EncodeToString(wire)
		fixture.Equal(t, "encoding", hex.EncodeToString(frame.Append(nil)), want)

		var back ndnlp.Frame
		fixture.Check(t, back.Parse(wire))
		fixture.Equal(t, "encoding after parsing", hex.EncodeToString(back.Append(nil)), want)
	}
}

func TestUnknownFields(t *testing.T) {
	for fields, accepted := range map[string]bool{
		"fd034000":          true,  // 832, a congestion mark
		"fd034400 fd034400": true,  // acknowledgements repeat
		"fd038803010203":    true,  // our type with a value that is no number
		"fd034100":          false, // 833
		"fd03c000":          false, // 960
		"540101":            false, // ndnSIM's hop count
		"6201ab 6201ab":     false,
		"fd034000 6201ab":   false,
		"6200":              false,
		"520101":            false, // piece 1 of 1
		"5000 fd034000":     false,
	} {
		body := unhex(fields + "5007" + interest)
		wire := append([]byte{0x64, byte(len(body))}, body...)
		var frame ndnlp.Frame
		err := frame.Parse(wire)
		fixture.Equal(t, fields+" is accepted", err == nil, accepted)
	}
}

func TestSplit(t *testing.T) {
	const needsMore, refused = 0, -1
	for stream, want := range map[string]int{
		"":             needsMore,
		"05":           needsMore,
		"0502aa":       needsMore,
		"0501aa06":     3,
		"06fd01":       needsMore,
		"06fd2400":     refused, // too long
		"06fe00010000": refused, // a length of four bytes
		"4745":         refused, // the start of an HTTP request
		"06fd0001aa":   refused, // a length that is longer than it need be
	} {
		got, err := ndnlp.Split(unhex(stream))
		if err != nil {
			got = refused
		}
		fixture.Equal(t, stream, got, want)
	}
}

func TestASealCoversEveryByte(t *testing.T) {
	key := fixture.Must(ndnlp.NewKey([]byte("sixteen or more bytes")))(t)
	other := fixture.Must(ndnlp.NewKey([]byte("sixteen other bytes")))(t)
	frame := ndnlp.Frame{Packet: unhex(interest), Message: bytes.Repeat([]byte{1}, 300)}
	frame.Tags.Set(952, 5)
	seal := ndnlp.Seal{Sender: 7, Sent: 99, Station: true}

	const before = "before"
	wire := key.Append([]byte(before), &frame, seal)[len(before):]
	opens := func(k *ndnlp.Key) bool {
		if err := frame.Parse(wire); err != nil {
			return false
		}
		got, sealed := k.Open(&frame)
		return sealed && got == seal
	}

	fixture.Equal(t, "with the key", opens(key), true)
	fixture.Equal(t, "with another key", opens(other), false)
	for i := range wire {
		wire[i] ^= 4
		fixture.Equal(t, fmt.Sprint("with byte ", i, " changed"), opens(key), false)
		wire[i] ^= 4
	}
}

func FuzzFrame(f *testing.F) {
	key := fixture.Must(ndnlp.NewKey(make([]byte, 16)))(f)
	f.Add(unhex(nackFrame))
	f.Add(unhex(taggedFrame))
	f.Add(key.Append(nil, &ndnlp.Frame{Pieces: 2, Piece: 1, Packet: []byte{1}}, ndnlp.Seal{}))

	f.Fuzz(func(t *testing.T, wire []byte) {
		var first, second ndnlp.Frame
		size, _ := ndnlp.Split(wire)
		if err := first.Parse(wire[:size]); err != nil {
			return
		}
		key.Open(&first)

		sealed := key.Append(nil, &first, ndnlp.Seal{})
		fixture.Check(t, second.Parse(sealed))
		_, opens := key.Open(&second)
		sealedAgain := key.Append(nil, &second, ndnlp.Seal{})
		if !opens || !bytes.Equal(sealedAgain, sealed) {
			t.Fatalf("%x does not survive being sealed as %x", wire, sealed)
		}
	})
}

func ExampleFrame() {
	data := ndncache.Data{Hops: 1}
	data.Tags.Set(948, 42)
	signed := []byte{6, 2, 7, 0} // the Data packet, which is never changed
	sent := ndnlp.Frame{Packet: signed, Hops: data.Hops, Tags: data.Tags}
	wire := sent.Append(nil)

	var frame ndnlp.Frame
	if err := frame.Parse(wire); err == nil {
		value, _ := frame.Tags.Get(948)
		fmt.Println(bytes.Equal(frame.Packet, signed), frame.Hops, value)
	}
	// Output: true 1 42
}
