package replay

import (
	"time"

	"github.com/ndnroam/ndnroam/geo"
)

// Contents are a class of Data packets, or of objects that are each cut into several.
type Contents struct {
	Name  string `key:"name" default:"content"`
	Count int    `key:"count" default:"1000" min:"1" max:"10000000"`
	// Size is the payload in bytes or, under a SizeLaw, its mean before MaxSize cuts the tail off.
	Size    int    `key:"size" default:"1000" min:"1" max:"1000000000"`
	SizeLaw string `key:"size_law" default:"fixed" oneof:"fixed,lognormal,pareto"`
	// SizeSigma is the standard deviation of the logarithm under "lognormal", and SizeShape the exponent of the tail under "pareto".
	SizeSigma float64 `key:"size_sigma" default:"1" min:"0.001" max:"3"`
	SizeShape float64 `key:"size_shape" default:"1.2" min:"1.001" max:"100"`
	MaxSize   int     `key:"max_size" default:"1000000000" min:"1" max:"1000000000"`
	// Segment makes each content an object, cut into Data packets with this payload and named
	// as in "/…/v=1/seg=0". A request is then for the whole object, and stores hold segments.
	Segment   int           `key:"segment" min:"1" max:"8700"`
	Freshness time.Duration `key:"freshness" min:"0s"`

	// Release is the time from the replay's start at which the contents come out.
	Release time.Duration `key:"release" min:"0s" max:"87600h"`
	// VersionEvery gives a VersionShare of the objects a new version once in each such time,
	// each at a minute of its own if that is an hour. A request is for the latest version.
	VersionEvery time.Duration `key:"version_every" min:"1s" max:"87600h"`
	VersionShare *float64      `key:"version_share" default:"1" min:"0" max:"1"`

	// Cells makes one content for each cell of a grid, in place of Count, and consumers ask for the
	// cells on their way. "tiles" come from their producers. "reports" are made anew for each
	// Interest by a producer that is in the cell, by default any consumer, and are never used once
	// their Freshness is over. Cells are the tiles of a web map at Zoom or, for tracks in metres, squares of Side.
	Cells string     `key:"cells" oneof:"tiles,reports"`
	Zoom  int        `key:"zoom" default:"16" min:"1" max:"20"`
	Side  geo.Metres `key:"side" default:"500" min:"10" max:"1e7"`

	// Producers names groups or nodes. Contents are dealt to them in turn, each to Copies of them.
	Producers []string `key:"producers"`
	Copies    int      `key:"copies" default:"1" min:"1"`
	// Shares gives, for each of Producers, the turns that its nodes take in a round of dealing.
	Shares []int `key:"shares" min:"1" max:"1000"`
	// Chunks, as [60, 120], makes each of Count a video of so many chunks, each of
	// Size bytes and ChunkTime long. Consumers then watch one video after another.
	Chunks    []int         `key:"chunks" min:"1" max:"1000000"`
	ChunkTime time.Duration `key:"chunk_time" default:"2s" min:"1ms" max:"24h"`
	// Kept is "durable" for content that is always there, outside the store;
	// "store" for content that is only in the store, and lost if evicted; or
	// "pinned" for content that takes room in the store for good.
	Kept string `key:"kept" default:"durable" oneof:"durable,store,pinned"`
}

// Requests are made by each of some consumers, while it is present.
type Requests struct {
	// Consumers names groups or nodes.
	Consumers []string `key:"consumers"`
	// Contents names a class. It may be left out if there is only one.
	Contents string `key:"contents"`
	// Rate is the requests a second of each consumer.
	Rate float64 `key:"rate" default:"1" min:"1e-9" max:"1e6"`
	// Arrivals "once" has each consumer ask for each content once, as soon as that is released. Such a
	// request lasts to the replay's end unless it has a Lifetime, and counts even if it is made in the warm-up.
	Arrivals string `key:"arrivals" default:"poisson" oneof:"poisson,periodic,once"`
	// The content of rank r is asked for in proportion to 1/(r + Shift)^Zipf.
	Zipf  *float64 `key:"zipf" default:"0.8" min:"0" max:"20"`
	Shift float64  `key:"shift" min:"0" max:"1e9"`
	// Personal is the share of requests that follow a ranking of the consumer's own.
	Personal float64 `key:"personal" min:"0" max:"1"`
	// Drift is the time after which a tenth of the contents move from the bottom of the ranking to the top.
	Drift time.Duration `key:"drift" min:"0s"`

	// Favourites keeps each consumer to so many contents of others, drawn at random.
	Favourites int `key:"favourites" min:"1"`
	// OthersOnly keeps each consumer from asking for what it produces itself.
	OthersOnly bool `key:"others_only"`
	// Log is a table of time, node, name and size to replay instead. Its nodes
	// are found by ID among the consumers. Its names take their producers,
	// freshness and missing sizes from the class.
	Log string `key:"log"`
	// Clients "dealt" is for a log from elsewhere, such as a web server's. Each of its nodes is dealt to
	// a consumer that is present, and it starts as the replay does unless its dates are those of the
	// traces. With [Scenario.Assume] and no Log, a group whose trace is a log becomes the Log.
	Clients string `key:"clients" default:"by-id" oneof:"by-id,dealt"`

	// Ahead is how long before it enters one of the [Contents.Cells] a consumer asks for it.
	// It does not ask if it has been there within the time Remember.
	Ahead    *time.Duration `key:"ahead" default:"10s" min:"0s" max:"8760h"`
	Remember time.Duration  `key:"remember" min:"0s"`
	// Pause is the longest that a viewer waits before each video. Waits are uniform up to it.
	Pause time.Duration `key:"pause" min:"0s" max:"8760h"`

	// Consumer "ndnsim" is ndnSIM's Zipf consumer, which retransmits what has timed out in
	// place of its next new request. Each Interest then counts as a request. It is
	// the one case in which the requests depend on the policy.
	Consumer string `key:"consumer" default:"plain" oneof:"plain,ndnsim"`
	// Lifetime is how long a request stays open, and Retry how often it is repeated meanwhile.
	// For an object, Retry is the longest wait between Interests while nothing comes, by default a second.
	Lifetime    time.Duration `key:"lifetime" default:"4s" min:"1us" max:"8760h"`
	Retry       time.Duration `key:"retry" min:"0s"`
	MustBeFresh bool          `key:"must_be_fresh"`
	// Window is the most Interests that are out at once for one object.
	Window int `key:"window" default:"1000" min:"1" max:"10000"`
	// Fallback is the wait after which a request also goes over the cellular link or, for an
	// object, after which the rest is fetched that way. By default none does.
	Fallback time.Duration `key:"fallback" min:"1us"`
}
