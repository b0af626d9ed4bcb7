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

const interest = "0505 0703080141" // /A

func TestEncodingByHand(t *testing.T) {
	nack := ndnlp.Frame{Packet: unhex(interest), PitToken: []byte{0xab}, Nack: true, Reason: ndnlp.NoRoute}
	tagged := ndnlp.Frame{Packet: unhex(interest), Hops: 2, Original: true, NoCache: true, Message: []byte{7}}
	tagged.Tags.Set(956, 1)
	tagged.Tags.Set(904, 0x1234)
	for want, frame := range map[string]ndnlp.Frame{
		interest: {Packet: unhex(interest)},
		"6400":   {},
		"6415 6201ab fd032005fd03210196 5007" + interest:                                        nack,
		"6427 fd033405fd03350101 fd03840109 fd0388021234 fd03ac0107 fd03bc0101 5007" + interest: tagged,
	} {
		fixture.Equal(t, "encoding", hex.EncodeToString(frame.Append(nil)), hex.EncodeToString(unhex(want)))
		var back ndnlp.Frame
		fixture.Check(t, back.Parse(unhex(want)))
		fixture.Equal(t, "encoding after parsing", hex.EncodeToString(back.Append(nil)), hex.EncodeToString(unhex(want)))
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
		err := new(ndnlp.Frame).Parse(append([]byte{0x64, byte(len(body))}, body...))
		fixture.Equal(t, fields+" is accepted", err == nil, accepted)
	}
}

func TestSplit(t *testing.T) {
	for stream, want := range map[string]int{"": 0, "05": 0, "0502aa": 0, "0501aa06": 3, "06fd01": 0, "06fd2400": -1, "06fe00010000": -1, "4745": -1, "06fd0001aa": -1} {
		got, err := ndnlp.Split(unhex(stream))
		if err != nil {
			got = -1
		}
		fixture.Equal(t, stream, got, want)
	}
}

func TestASealCoversEveryByte(t *testing.T) {
	key, other := fixture.Must(ndnlp.NewKey([]byte("sixteen or more bytes")))(t), fixture.Must(ndnlp.NewKey([]byte("sixteen other bytes")))(t)
	frame, seal := ndnlp.Frame{Packet: unhex(interest), Message: bytes.Repeat([]byte{1}, 300)}, ndnlp.Seal{Sender: 7, Sent: 99, Station: true}
	frame.Tags.Set(952, 5)
	wire := key.Append([]byte("before"), &frame, seal)[len("before"):]
	opens := func(k *ndnlp.Key) bool {
		if frame.Parse(wire) != nil {
			return false
		}
		got, sealed := k.Open(&frame)
		return sealed && got == seal
	}
	fixture.Equal(t, "with the key, and with another", [2]bool{opens(key), opens(other)}, [2]bool{true, false})
	for i := range wire {
		wire[i] ^= 4
		fixture.Equal(t, fmt.Sprint("with byte ", i, " changed"), opens(key), false)
		wire[i] ^= 4
	}
}

func FuzzFrame(f *testing.F) {
	f.Add(unhex("6415 6201ab fd032005fd03210196 5007" + interest))
	f.Add(unhex("6427 fd033405fd03350101 fd03840109 fd0388021234 fd03ac0107 fd03bc0101 5007" + interest))
	key := fixture.Must(ndnlp.NewKey(make([]byte, 16)))(f)
	f.Add(key.Append(nil, &ndnlp.Frame{Pieces: 2, Piece: 1, Packet: []byte{1}}, ndnlp.Seal{}))
	f.Fuzz(func(t *testing.T, wire []byte) {
		var first, second ndnlp.Frame
		if size, _ := ndnlp.Split(wire); first.Parse(wire[:size]) != nil {
			return
		}
		key.Open(&first)
		sealed := key.Append(nil, &first, ndnlp.Seal{})
		fixture.Check(t, second.Parse(sealed))
		if _, opens := key.Open(&second); !opens || !bytes.Equal(key.Append(nil, &second, ndnlp.Seal{}), sealed) {
			t.Fatalf("%x does not survive being sealed as %x", wire, sealed)
		}
	})
}

func ExampleFrame() {
	data := ndncache.Data{Hops: 1}
	data.Tags.Set(948, 42)
	signed := []byte{6, 2, 7, 0} // the Data packet, which is never changed
	wire := (&ndnlp.Frame{Packet: signed, Hops: data.Hops, Tags: data.Tags}).Append(nil)

	var frame ndnlp.Frame
	if frame.Parse(wire) == nil {
		value, _ := frame.Tags.Get(948)
		fmt.Println(bytes.Equal(frame.Packet, signed), frame.Hops, value)
	}
	// Output: true 1 42
}
