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
	list("lce", fixed(admission.LCE), about{
		summary: "admits everything; also called cee",
		source:  "Zhang et al. 2014",
	}),
	list("none", fixed(admission.None), about{
		summary: "admits nothing",
		source:  "Saino, Psaras and Pavlou 2014",
	}),
	list("rnd", admission.Random, about{
		summary: "admits with a fixed chance",
		source:  "Laoutaris, Che and Stavrakakis 2006",
	}),
	list("ctxcap", admission.CtxCAP, about{
		summary: "scores popularity, freshness and proximity",
		source:  "Leira, Luís and Sargento 2022",
	}),
	list("lcd", ofNode(admission.LCD), about{
		summary: "admits at the first store after the node that answered",
		source:  "Laoutaris, Che and Stavrakakis 2006",
	}),
	list("edge", fixed(admission.Edge), about{
		summary: "admits one hop before the consumer",
		source:  "Fayazbakhsh et al. 2013",
	}),
	list("client", admission.Client, about{
		summary: "admits where a consumer is attached",
		source:  "Meddeb et al. 2015" + reading,
	}),
	list("probcache", admission.ProbCache, about{
		summary: "admits by the room left on the path and the way come",
		source:  "Psaras, Chai and Pavlou 2012",
	}),
	list("probcache-plus", admission.ProbCachePlus, about{
		summary: "probcache, weighted towards the consumer",
		source:  "Psaras, Chai and Pavlou 2014",
	}),
	list("betw", ofNode(admission.Betweenness), about{
		summary: "admits at the most central store of the wired path",
		source:  "Chai et al. 2012",
	}),
	list("egobetw", admission.EgoBetweenness, about{
		summary: "betw, with centrality among neighbours",
		source:  "Chai et al. 2012",
	}),
	list("abc", ofNode(admission.ABC), about{
		summary: "betw, with centrality from the flows forwarded",
		source:  "Pfender, Valera and Seah 2019" + reading,
	}),
	list("pcasting", admission.PCasting, about{
		summary: "admits by battery, free room and freshness",
		source:  "Hail et al. 2015" + reading,
	}),
	list("dpc", admission.DPC, about{
		summary: "admits by local demand, centrality and relative speed",
		source:  "Deng et al. 2016" + reading,
	}),
	list("qcr", admission.QCR, about{
		summary: "makes copies in step with the meetings that a request took",
		source:  "Reich and Chaintreau 2009" + reading,
	}),
	list("tinylfu", ofNode(admission.TinyLFU), about{
		summary: "admits what is asked for more often than the victim",
		source:  "Einziger, Friedman and Manes 2017",
	}),
}

var evictors = []listing[ndncache.Evictor]{
	list("lru", fixed(replacement.LRU), about{
		summary: "evicts the least recently used",
		source:  survey,
	}),
	list("fifo", fixed(replacement.FIFO), about{
		summary: "evicts the oldest",
		source:  survey,
	}),
	list("pfifo", fixed(replacement.PriorityFIFO), about{
		summary: "evicts the unsolicited, then the stale, then the oldest",
		source:  "NFD Developer's Guide",
	}),
	list("lfu", fixed(replacement.LFU), about{
		summary: "evicts the least often used",
		source:  survey,
	}),
	list("random", ofNode(replacement.Random), about{
		summary: "evicts at random",
		source:  survey,
	}),
	list("size", fixed(replacement.Size), about{
		summary: "evicts the largest",
		source:  "Williams et al. 1996",
	}),
	list("lfru", ofSettings(replacement.LFRU), about{
		summary: "keeps a privileged LRU part and an LFU part",
		source:  "Bilal and Kang 2017" + reading,
	}),
	list("universal", ofSettings(replacement.Universal), about{
		summary: "evicts by distance, requests and faces",
		source:  "Panigrahi et al. 2014" + reading,
	}),
	list("sieve", fixed(replacement.SIEVE), about{
		summary: "evicts the first unvisited entry under a moving hand",
		source:  "Zhang et al. 2024",
	}),
	list("s3fifo", ofNode(replacement.S3FIFO), about{
		summary: "tries entries in a small queue first",
		source:  "Yang et al. 2023",
	}),
}

var policies = []listing[ndncache.Policy]{
	list("ocp", ocp.New, about{
		summary: "relays cache until a time that stations find from a fluid model",
		source:  "Xu et al. 2018",
	}),
	list("grims", grims.New, about{
		summary: "stations balance supply and demand, and tell each node what to cache",
		source:  "Xu et al. 2016" + reading,
	}),
	list("cedo", cedo.New, about{
		summary: "keeps and sends first what the network misses most",
		source:  "Neves dos Santos et al. 2013",
	}),
	list("enroute", enroute.New, about{
		summary: "parks a personal file on its route when the user has gone",
		source:  "Shinkuma, Jain and Yates 2009",
	}),
	list("roam", newRoam, about{
		summary: "keeps what would most often be the only copy in reach",
		source:  "this module",
	}),
	list("exchange", exchange.New, about{
		summary: "pays a relay on the uplink in spectrum; caches as lce+lru",
		source:  "Zhang, Shinkuma and Mandayam 2009",
	}),
}

func newRoam(node ndncache.Node, _ noSettings) (ndncache.Policy, error) { return roam.New(node) }
