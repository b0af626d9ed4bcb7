package replay

import (
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// A Radio is one band. Nodes hear each other only on a radio that both have.
type Radio struct {
	Name string `key:"name"`
	// Standard "802.11p", "802.11n", "802.11a" and "802.11b" contend for the medium, and on
	// "5g-sidelink" nodes pick their own resources, which may collide.
	// "ideal" has no contention and no limit on its rate. "5g-d2d" is
	// scheduled, and so has no collisions. "5g-cellular" is the same between a
	// device and a station, for control messages and [Requests.Fallback] only.
	Standard string        `key:"standard" default:"802.11p"`
	_        standardNames `choices:"standard"`
	// Channel, on 802.11 and the sidelink, says how signals weaken. Without one, the radio is a disc.
	Channel *Channel `key:"channel"`
	// Range is that of a disc: by default 300 m or, on "5g-d2d" and "5g-cellular", what the
	// link budget gives. With a channel it only says how far apart counted nodes are placed.
	Range geo.Metres `key:"range" min:"0.001" max:"1e7"`
	// Mbps is by default 6 for 802.11p, 65 for 802.11n, 54 for 802.11a and 1 for 802.11b. On the
	// sidelink it is the rate of the whole band, by default 0.81 for each MHz. On the rest of 5G
	// it is a device's rate, by default 50, and StationMbps a station's.
	Mbps        float64 `key:"mbps" min:"0.001" max:"1e6"`
	StationMbps float64 `key:"station_mbps" default:"300" min:"0.001" max:"1e6"`

	// The link budget. With a channel its defaults are, on 802.11, 20 dBm, −82 dBm, a noise figure of 7 dB
	// and the standard's own frequency; and on the sidelink 23 dBm, −90.5 dBm, 9 dB and 5.9 GHz.
	// The defaults in the tags are for the rest of 5G, where Friis loss gives the range. PowerDBm is
	// there a device's, by default 10 between devices and 23 on the cellular link.
	PowerDBm      *float64 `key:"power_dbm" min:"-50" max:"70"`
	DetectionDBm  float64  `key:"detection_dbm" default:"-71.98" min:"-130" max:"-1"`
	GHz           float64  `key:"ghz" default:"3.5" min:"0.1" max:"300"`
	NoiseFigureDB *float64 `key:"noise_figure_db" min:"0" max:"30"`

	// Queue is the most packets that wait at a node.
	Queue int `key:"queue" default:"256" min:"1" max:"1000000"`
	// Delay is the time that a packet takes on an ideal radio, by default 1 ms,
	// or the wait for access on "5g-d2d" and "5g-cellular", by default 250 ms.
	Delay *time.Duration `key:"delay" min:"0s" max:"1h"`
	// Shared has the users of a cell share its rates by turns: Mbps up, and StationMbps down.
	Shared bool `key:"shared"`

	// CarrierSenseDBm is the level above which a frame keeps 802.11 from sending: by default −85 on 802.11p, and otherwise −82.
	CarrierSenseDBm float64 `key:"carrier_sense_dbm" min:"-101" max:"-1"`
	// Decoder picks 802.11's error curves: "soft" decisions, the default, or "hard" ones, as in NIST's model.
	Decoder string `key:"decoder" oneof:"soft,hard"`
	// AdaptRate has the rate of a unicast follow the SINR. Broadcasts then go at Mbps, or else
	// at the lowest rate. It needs a channel, and is then the default of 802.11n without Mbps.
	AdaptRate *bool `key:"adapt_rate"`
	// AMPDUBytes is the limit on an aggregate of 802.11n. By default it is 65,535 if the rate adapts, and otherwise 0: none.
	AMPDUBytes *int `key:"ampdu_bytes" min:"0" max:"65535"`
	// ShortGuard shortens 802.11n's guard interval to 400 ns, which makes each rate a ninth higher.
	ShortGuard bool `key:"short_guard"`

	// Numerology makes the sidelink's slots 1 ms / 2ⁿ long. The default is 1, and with 0 it is LTE's mode 4.
	Numerology *int `key:"numerology" min:"0" max:"3"`
	// MHz is the width of its band, by default 10 · 2ⁿ. Subchannels are by default of 10 resource blocks.
	MHz         float64 `key:"mhz" min:"1" max:"400"`
	Subchannels int     `key:"subchannels" min:"1" max:"27"`
	// SelectionWindow is how far ahead a node looks for a resource for what is not periodic, by default 20 ms.
	SelectionWindow time.Duration `key:"selection_window" min:"1ms" max:"100ms"`
	// Repeats is how often a block is sent again blindly. A unicast on NR is instead
	// sent again until it is acknowledged, up to Retries times: by default 3.
	Repeats int  `key:"repeats" min:"0" max:"7"`
	Retries *int `key:"retries" min:"0" max:"31"`
	// Keep is the chance that a reservation for beacons is renewed as it is, when it runs out.
	Keep float64 `key:"keep" min:"0" max:"0.8"`
}

// A Channel says how a radio's signals weaken. In a file, channel = "urban" stands for a table with that model.
type Channel struct {
	// Model is one of:
	//
	//   - "urban": the street of 3GPP TR 37.885, with one loss for a clear line and another for a blocked one.
	//   - "open": a road with no buildings, by two rays.
	//   - "walls": free space, and a loss for each wall and each metre indoors, as in Veins.
	//   - "log-distance": free space for the first metre, and then by Exponent.
	//   - "winner-b1": WINNER+ B1, as in studies of LTE's sidelink on highways.
	//   - "disc": no channel.
	//
	// Where buildings are not known, a line is clear with the chance that it has in Porto.
	Model string     `key:"model" default:"log-distance" short:"true"`
	_     modelNames `choices:"model"`
	// Exponent is that of "log-distance", by default 2.2.
	Exponent float64 `key:"exponent" min:"1" max:"8"`
	// Height is that of the antennas under "open" and "winner-b1", by default 1.5 m.
	Height geo.Metres `key:"height" min:"0.1" max:"1000"`
	// ShadowingDB is its standard deviation. It is by default 0 for "walls" and
	// "log-distance", 4 for a blocked line of "urban", and otherwise 3.
	ShadowingDB *float64 `key:"shadowing_db" min:"0" max:"20"`
	// Fading is drawn for each frame and receiver. It is by default "nakagami" for "urban" and
	// "open", and otherwise "none". M is Nakagami's m: by default 1.5 under 80 m, and 0.75 beyond.
	Fading string  `key:"fading" oneof:"none,nakagami,rayleigh"`
	M      float64 `key:"m" min:"0.5" max:"100"`
	// Horizon is the distance beyond which no signal counts. By default it is
	// where one frame in a thousand would, and among buildings at most 2 km.
	Horizon geo.Metres `key:"horizon" min:"1" max:"100000"`
}
