package serve

import (
	"context"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

const (
	mostScrapes   = 4 // at one time
	scrapeTimeout = 10 * time.Second
	idleTimeout   = 2 * time.Minute
)

// A figure is one sample. It is a counter if its name ends in _total, and otherwise a gauge.
type figure struct {
	name, help string
	value      int64
	labels     prometheus.Labels
}

func (f figure) metric() prometheus.Metric {
	kind := prometheus.GaugeValue
	if strings.HasSuffix(f.name, "_total") {
		kind = prometheus.CounterValue
	}
	description := prometheus.NewDesc("ndnroam_"+f.name, f.help, nil, f.labels)
	return prometheus.MustNewConstMetric(description, kind, float64(f.value))
}

func (s *Server) figures() []figure {
	stats := s.forwarder.Cache.Stats()
	figures := []figure{
		{name: "interests_total", help: "Interests received.", value: s.counts.interests},
		{name: "forwarded_total", help: "Interests sent to the upstream or a peer.", value: s.counts.forwarded},
		{name: "data_total", help: "Data received.", value: s.counts.data},
		{name: "nacks_total", help: "Nacks sent.", value: s.counts.nacks},
		{name: "control_sent_total", help: "Control messages sent.", value: s.counts.controlSent},
		{name: "control_received_total", help: "Control messages taken from peers.", value: s.counts.controlReceived},
		{name: "hits_total", help: "Lookups that the store answered.", value: stats.Hits},
		{name: "misses_total", help: "Lookups that it did not.", value: stats.Misses},
		{name: "inserts_total", help: "Data stored.", value: stats.Inserts},
		{name: "refusals_total", help: "Data that the policy did not admit.", value: stats.Refusals},
		{name: "evictions_total", help: "Entries evicted.", value: stats.Evictions},
		{name: "entries", help: "Entries in the store.", value: int64(stats.Entries)},
		{name: "pending", help: "Entries in the pending table.", value: int64(s.forwarder.Pending())},
		{name: "connections", help: "Clients connected.", value: int64(len(s.clients))},
	}
	for reason, count := range s.counts.dropped {
		figures = append(figures, figure{
			name:   "dropped_total",
			help:   "Packets, connections and log rows dropped.",
			value:  count,
			labels: prometheus.Labels{"reason": string(reason)},
		})
	}
	for _, n := range s.neighbours {
		figures = append(figures, n.figure())
	}
	return figures
}

func (n *neighbour) figure() figure {
	var up int64
	if n.up() {
		up = 1
	}
	return figure{
		name:   "neighbour_up",
		help:   "Whether the upstream or a peer is reachable.",
		value:  up,
		labels: prometheus.Labels{"address": strings.ToValidUTF8(n.address, "?")},
	}
}

// A collector is unchecked: it describes nothing beforehand, since its labels come and go.
type collector struct{ server *Server }

func (collector) Describe(chan<- *prometheus.Desc) {}

// Collect reads all the figures at one instant.
func (c collector) Collect(out chan<- prometheus.Metric) {
	var figures []figure
	c.server.locked(func() { figures = c.server.figures() })
	for _, f := range figures {
		out <- f.metric()
	}
}

func listenForMetrics(address string) (net.Listener, error) {
	address = strings.TrimPrefix(address, "http://")
	return net.Listen("tcp", onLoopback(address))
}

func (s *Server) metricsHandler() http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{server: s}, collectors.NewGoCollector())
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: mostScrapes}))
	return routes
}

func (s *Server) serveMetrics(ctx context.Context) {
	server := &http.Server{
		Handler:      s.metricsHandler(),
		ReadTimeout:  scrapeTimeout,
		WriteTimeout: scrapeTimeout,
		IdleTimeout:  idleTimeout,
	}
	stopWatching := context.AfterFunc(ctx, func() { _ = server.Close() })
	defer stopWatching()

	s.Log.Info("metrics", "address", "http://"+s.metrics.Addr().String()+"/metrics")
	err := server.Serve(s.metrics)
	if ctx.Err() == nil {
		s.Log.Error("metrics stopped", "error", err)
	}
}
