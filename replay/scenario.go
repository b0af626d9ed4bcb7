package replay

import (
	"time"

	"github.com/ndnroam/ndnroam/geo"
	"github.com/ndnroam/ndnroam/traceio"
)

// FormatVersion is the newest version of scenario files and results.
const FormatVersion = 1

// A Scenario describes a network and its traffic. It is what a scenario file
// holds: each field's tags give its key there, its range, and the default that
// its zero value stands for.
type Scenario struct {
	Format int    `key:"format" default:"1" min:"1"`
	Name   string `key:"name"`

	// Policies, Seed and Seeds say what the command line runs. [Load] ignores them.
	Policies []string `key:"policies"`
	Seed     *uint64  `key:"seed" default:"1"`
	Seeds    int      `key:"seeds" default:"1" min:"1" max:"100000"`

	// Goal names the figure that the command line leads with, ranks by and tunes for.
	Goal string    `key:"goal"`
	_    goalNames `choices:"goal"`
	// ByNode adds [Result.Nodes] to the results.
	ByNode bool `key:"by_node"`

	// From, To, Date and Timezone apply to every trace that does not set its
	// own; see [traceio.Options]. Traces of different dates are aligned by time of day.
	From     string `key:"from"`
	To       string `key:"to"`
	Date     string `key:"date"`
	Timezone string `key:"timezone"`
	// Duration cuts the replay short. With no trace, the default is an hour.
	Duration time.Duration `key:"duration" min:"0s" max:"87600h"`
	// Warmup is the time at the start that is left out of the results.
	Warmup time.Duration `key:"warmup" min:"0s"`

	// Assume fills in what the scenario lacks: a synthetic city, a radio,
	// roadside units, contents and requests. [Summary] says what was assumed.
	// It leaves alone all that is set, which a list is unless it is nil.
	Assume *Assumptions `key:"assume"`

	// Buildings names a file that [traceio.ReadBuildings] takes, for the channels "urban" and
	// "walls". In a scenario file it is relative to its folder.
	Buildings string `key:"buildings"`

	Radios     []Radio    `key:"radios"`
	Groups     []Group    `key:"groups"`
	Wires      []Wires    `key:"wires"`
	Contents   []Contents `key:"contents"`
	Requests   []Requests `key:"requests"`
	Beacons    []Beacons  `key:"beacons"`
	Forwarding Forwarding `key:"forwarding"`
	Uplink     *Uplink    `key:"uplink"`

	origin *origin
	// use is nil unless the scenario came from [Use].
	use *preset
	// pinned is nil unless the scenario came from [Pin].
	pinned *choices
}

// Assumptions steer what [Scenario.Assume] fills in. A zero field is chosen to suit the traces.
type Assumptions struct {
	Range geo.Metres `key:"range" min:"0.001" max:"1e7"`
	// Store is a vehicle's capacity in entries, and StoreBytes one in bytes. If both are set, Store holds.
	Store      *int `key:"store" min:"0"`
	StoreBytes int  `key:"store_bytes" min:"1"`
	// Roadside is the number of roadside units.
	Roadside *int `key:"roadside" min:"0" max:"10000"`
	// Channel is that of the radios that are assumed. By default they are discs, or "urban" if there are [Scenario.Buildings].
	Channel *Channel `key:"channel"`
}

// A Group is a set of like nodes. They come from exactly one of Trace,
// Generate, At, LatLon, Count, Topology and TransitStub.
type Group struct {
	Name string `key:"name"`

	// Trace lists files, folders or patterns of any format that [traceio.Read]
	// takes. In a scenario file they are relative to its folder.
	Trace []string `key:"trace"`
	traceio.Options
	Generate *geo.Mobility `key:"generate"`
	// At lists fixed places as x and y in metres, and LatLon as latitude and longitude.
	At     [][]float64 `key:"at" min:"-1e8" max:"1e8"`
	LatLon [][]float64 `key:"latlon" min:"-180" max:"180"`
	// Count is a number of fixed nodes. If they have a radio, Place puts them
	// where vehicles spend most time, two ranges apart if it can, or on a grid.
	Count int    `key:"count" min:"1" max:"1000000"`
	Place string `key:"place" default:"busiest" oneof:"busiest,grid"`

	// Topology names a GT-ITM .alt file of wired routers, and TransitStub makes
	// such a network. [Wires] from the group alone set the speed of its links.
	Topology    string       `key:"topology"`
	TransitStub *TransitStub `key:"transit_stub"`

	// Pick keeps only so many nodes: those that travel farthest in the window,
	// those present longest, the first by ID, or, for "routes", the farthest
	// travelled of each route in turn, with the routes spread evenly.
	Pick   int    `key:"pick" min:"1"`
	PickBy string `key:"pick_by" default:"distance" oneof:"distance,presence,first,routes"`
	// Part, as "1/2", keeps every second of the picked nodes, from the first.
	// Groups with the same trace and different parts share no node.
	Part string `key:"part"`
	// Stay keeps a node at its first and last place for the rest of the window.
	Stay bool `key:"stay"`

	Radios []string `key:"radios"`
	// Store is a capacity in entries, and StoreBytes one in bytes. With neither there is no store.
	Store      int `key:"store" min:"0" zero:"NoStore"`
	StoreBytes int `key:"store_bytes" min:"0" zero:"NoStore"`
	// NoStore keeps [Scenario.Assume] from filling in a store. It is what store = 0 says in a file.
	NoStore bool
	// Roles "consumer" and "producer" make the group the default for requests and
	// contents. A "station" may coordinate other nodes, and a "leaf" relays nothing.
	Roles []string `key:"roles" oneof:"consumer,producer,station,leaf"`
}

// A TransitStub is a random network in the manner of GT-ITM: a core of transit
// routers, each with a stub network. The defaults are those of Shinkuma, Jain and Yates 2009.
type TransitStub struct {
	Transit   int     `key:"transit" default:"2" min:"1" max:"50"`
	StubNodes int     `key:"stub_nodes" default:"100" min:"1" max:"1000"`
	Degree    float64 `key:"degree" default:"3.2" min:"2" max:"20"`
	// Networks are drawn until one has these figures, where they are set: the mean
	// distance to within 0.05 hops, and the others exactly.
	MeanDistance float64 `key:"mean_distance" min:"1"`
	Diameter     int     `key:"diameter" min:"1"`
	MaxDegree    int     `key:"max_degree" min:"1"`
	Seed         uint64  `key:"seed"`
}

// Wires join nodes. From and To each name a group, or one node as "group/id".
type Wires struct {
	Name string `key:"name"`
	From string `key:"from"`
	To   string `key:"to"`
	// Pattern is, with To, "spread" (the default: the larger side is shared out
	// among the smaller, from west to east), "attach" (each node of From to one
	// of To, at even steps) or "all". Within From alone it is "line" (the default),
	// "ring", "tree" (binary), "all", or the group's own topology if it has one.
	Pattern string         `key:"pattern"`
	_       patternNames   `choices:"pattern"`
	Mbps    float64        `key:"mbps" default:"1000" min:"0.001" max:"1e9"`
	Delay   *time.Duration `key:"delay" default:"1ms" min:"0s" max:"1h"`
	Queue   int            `key:"queue" default:"1000" min:"1" max:"1000000"`
}

// Beacons are broadcasts that are not NDN's, such as safety messages. They take airtime.
type Beacons struct {
	// Radio may be left out if there is only one. Every node that has it sends.
	Radio  string        `key:"radio"`
	Size   int           `key:"size" default:"100" min:"1" max:"1000000"`
	Period time.Duration `key:"period" default:"1s" min:"1us"`
}

// Forwarding is how every node passes Interests on.
type Forwarding struct {
	// Strategy "best-route" uses the face by which a producer's Data last came,
	// and otherwise every face. "shortest" is the same, but knows the shortest
	// wired path to each producer. "multicast" always uses every face, and "random"
	// one neighbour. "hello" is CEDO's protocol: no Interest is forwarded by radio,
	// nodes answer hellos with their pending Interests, and all overhear the Data.
	Strategy string        `key:"strategy" default:"best-route"`
	_        strategyNames `choices:"strategy"`
	// HopLimit is the number of hops after which an Interest is no longer put on a radio.
	HopLimit int `key:"hop_limit" default:"6" min:"1" max:"64"`
	// RelayTimer "random" has a relay wait up to Jitter before it floods. "distance" is V-NDN's timer, which
	// adds up to 5 ms for being near the sender. That is the default if a radio has a channel, and Jitter is
	// then by default 2 ms. GiveWay is the number of overheard copies after which a relay keeps quiet instead.
	RelayTimer string         `key:"relay_timer" oneof:"random,distance"`
	Jitter     *time.Duration `key:"jitter" default:"10ms" min:"0s" max:"1h"`
	GiveWay    int            `key:"give_way" default:"1" min:"1"`
	// Suppress is how long a flood stands for later requests of the same name.
	Suppress      *time.Duration `key:"suppress" default:"100ms" min:"0s"`
	RouteLifetime time.Duration  `key:"route_lifetime" default:"30s" min:"1ms"`
	// Overhear lets nodes take Data that was sent to others.
	Overhear bool `key:"overhear"`
	// A hello or a list waits for its delay times (backoff + a draw from 0 to 1).
	// The backoff counts those heard from others meanwhile, up to MaxBackoff.
	HelloDelay time.Duration `key:"hello_delay" default:"1s" min:"1ms" max:"24h"`
	ListDelay  time.Duration `key:"list_delay" default:"500ms" min:"1us" max:"24h"`
	MaxBackoff *int          `key:"max_backoff" default:"3" min:"0" max:"1000"`
}

// An Uplink has nodes send to the nearest station all the time, each in a band
// of its own, under Rayleigh fading. Policies may trade bands for relaying; their
// messages go by the nodes' radios. The defaults are those of Zhang, Shinkuma and Mandayam 2009.
type Uplink struct {
	// Nodes names groups or nodes, by default those that move.
	Nodes []string      `key:"nodes"`
	Slot  time.Duration `key:"slot" default:"1s" min:"1ms" max:"1h"`
	MHz   float64       `key:"mhz" default:"0.5" min:"0.001" max:"10000"`
	// Subcarriers is the number of equal parts in which a band can be lent. With 0, any amount can.
	Subcarriers *int    `key:"subcarriers" default:"50" min:"0" max:"100000"`
	MilliWatts  float64 `key:"milliwatts" default:"100" min:"1e-6" max:"1e6"`
	MinMbps     float64 `key:"min_mbps" default:"0.7" min:"1e-6" max:"1e6"`
	// The mean gain at d metres is Attenuation / d^Exponent, in MHz per mW.
	Attenuation float64 `key:"attenuation" default:"6e6" min:"1e-6" max:"1e30"`
	Exponent    float64 `key:"exponent" default:"3" min:"1" max:"8"`
}
