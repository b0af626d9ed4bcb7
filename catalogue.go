package ndnroam

import (
	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/coordination/cedo"
	"github.com/ndnroam/ndnroam/coordination/enroute"
	"github.com/ndnroam/ndnroam/coordination/exchange"
	"github.com/ndnroam/ndnroam/coordination/grims"
	"github.com/ndnroam/ndnroam/coordination/ocp"
	"github.com/ndnroam/ndnroam/coordination/roam"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

const (
	survey  = "Podlipnig and Böszörményi 2003"
	reading = " (our reading)"
)

var synonyms = map[string]string{"cee": "lce"}

var admitters = []listing[ndncache.Admitter]{
	list("lce", "admits everything; also called cee", "Zhang et al. 2014", fixed(admission.LCE)),
	list("none", "admits nothing", "Saino, Psaras and Pavlou 2014", fixed(admission.None)),
	list("rnd", "admits with a fixed chance", "Laoutaris, Che and Stavrakakis 2006", admission.Random),
	list("ctxcap", "scores popularity, freshness and proximity", "Leira, Luís and Sargento 2022", admission.CtxCAP),
	list("lcd", "admits at the first store after the node that answered", "Laoutaris, Che and Stavrakakis 2006", ofNode(admission.LCD)),
	list("edge", "admits one hop before the consumer", "Fayazbakhsh et al. 2013", fixed(admission.Edge)),
	list("client", "admits where a consumer is attached", "Meddeb et al. 2015"+reading, admission.Client),
	list("probcache", "admits by the room left on the path and the way come", "Psaras, Chai and Pavlou 2012", admission.ProbCache),
	list("probcache-plus", "probcache, weighted towards the consumer", "Psaras, Chai and Pavlou 2014", admission.ProbCachePlus),
	list("betw", "admits at the most central store of the wired path", "Chai et al. 2012", ofNode(admission.Betweenness)),
	list("egobetw", "betw, with centrality among neighbours", "Chai et al. 2012", admission.EgoBetweenness),
	list("abc", "betw, with centrality from the flows forwarded", "Pfender, Valera and Seah 2019"+reading, ofNode(admission.ABC)),
	list("pcasting", "admits by battery, free room and freshness", "Hail et al. 2015"+reading, admission.PCasting),
	list("dpc", "admits by local demand, centrality and relative speed", "Deng et al. 2016"+reading, admission.DPC),
	list("qcr", "makes copies in step with the meetings that a request took", "Reich and Chaintreau 2009"+reading, admission.QCR),
	list("tinylfu", "admits what is asked for more often than the victim", "Einziger, Friedman and Manes 2017", ofNode(admission.TinyLFU)),
}

var evictors = []listing[ndncache.Evictor]{
	list("lru", "evicts the least recently used", survey, fixed(replacement.LRU)),
	list("fifo", "evicts the oldest", survey, fixed(replacement.FIFO)),
	list("pfifo", "evicts the unsolicited, then the stale, then the oldest", "NFD Developer's Guide", fixed(replacement.PriorityFIFO)),
	list("lfu", "evicts the least often used", survey, fixed(replacement.LFU)),
	list("random", "evicts at random", survey, ofNode(replacement.Random)),
	list("size", "evicts the largest", "Williams et al. 1996", fixed(replacement.Size)),
	list("lfru", "keeps a privileged LRU part and an LFU part", "Bilal and Kang 2017"+reading, ofSettings(replacement.LFRU)),
	list("universal", "evicts by distance, requests and faces", "Panigrahi et al. 2014"+reading, ofSettings(replacement.Universal)),
	list("sieve", "evicts the first unvisited entry under a moving hand", "Zhang et al. 2024", fixed(replacement.SIEVE)),
	list("s3fifo", "tries entries in a small queue first", "Yang et al. 2023", ofNode(replacement.S3FIFO)),
}

var policies = []listing[ndncache.Policy]{
	list("ocp", "relays cache until a time that stations find from a fluid model", "Xu et al. 2018", ocp.New),
	list("grims", "stations balance supply and demand, and tell each node what to cache", "Xu et al. 2016"+reading, grims.New),
	list("cedo", "keeps and sends first what the network misses most", "Neves dos Santos et al. 2013", cedo.New),
	list("enroute", "parks a personal file on its route when the user has gone", "Shinkuma, Jain and Yates 2009", enroute.New),
	list("roam", "keeps what would most often be the only copy in reach", "this module", func(node ndncache.Node, _ struct{}) (ndncache.Policy, error) { return roam.New(node) }),
	list("exchange", "pays a relay on the uplink in spectrum; caches as lce+lru", "Zhang, Shinkuma and Mandayam 2009", exchange.New),
}
