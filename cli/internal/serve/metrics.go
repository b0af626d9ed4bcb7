package serve

import (
	"context"
	"net/http"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

type counts struct {
	interests, data, nacks, forwarded int64
	controlSent, controlReceived      int64
	dropped                           map[string]int64
}

// collect reads all the figures at one instant.
func (s *Server) collect(out chan<- prometheus.Metric) {
	var metrics []prometheus.Metric
	add := func(name, help string, value int64, labels prometheus.Labels) {
		kind := prometheus.GaugeValue
		if strings.HasSuffix(name, "_total") {
			kind = prometheus.CounterValue
		}
		metrics = append(metrics, prometheus.MustNewConstMetric(prometheus.NewDesc("ndnroam_"+name, help, nil, labels), kind, float64(value)))
	}
	s.locked(func() {
		stats := s.forwarder.Cache.Stats()
		add("interests_total", "Interests received.", s.counts.interests, nil)
		add("forwarded_total", "Interests sent to the upstream or a peer.", s.counts.forwarded, nil)
		add("data_total", "Data received.", s.counts.data, nil)
		add("nacks_total", "Nacks sent.", s.counts.nacks, nil)
		add("control_sent_total", "Control messages sent.", s.counts.controlSent, nil)
		add("control_received_total", "Control messages taken from peers.", s.counts.controlReceived, nil)
		add("hits_total", "Lookups that the store answered.", stats.Hits, nil)
		add("misses_total", "Lookups that it did not.", stats.Misses, nil)
		add("inserts_total", "Data stored.", stats.Inserts, nil)
		add("refusals_total", "Data that the policy did not admit.", stats.Refusals, nil)
		add("evictions_total", "Entries evicted.", stats.Evictions, nil)
		add("entries", "Entries in the store.", int64(stats.Entries), nil)
		add("pending", "Entries in the pending table.", int64(s.forwarder.Pending()), nil)
		add("connections", "Clients connected.", int64(len(s.clients)), nil)
		for reason, count := range s.counts.dropped {
			add("dropped_total", "Packets, connections and log rows dropped.", count, prometheus.Labels{"reason": reason})
		}
		for _, n := range s.neighbours {
			add("neighbour_up", "Whether the upstream or a peer is reachable.", map[bool]int64{true: 1}[n.up()], prometheus.Labels{"address": strings.ToValidUTF8(n.address, "?")})
		}
	})
	for _, m := range metrics {
		out <- m
	}
}

// An unchecked collector describes nothing beforehand, since its labels come and go.
type unchecked func(chan<- prometheus.Metric)

func (unchecked) Describe(chan<- *prometheus.Desc)       {}
func (u unchecked) Collect(out chan<- prometheus.Metric) { u(out) }

func (s *Server) serveMetrics(ctx context.Context) {
	registry, routes := prometheus.NewRegistry(), http.NewServeMux()
	registry.MustRegister(unchecked(s.collect), collectors.NewGoCollector())
	routes.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4}))
	server := &http.Server{Handler: routes, ReadTimeout: 10 * time.Second, WriteTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	s.Log.Info("metrics", "address", "http://"+s.metrics.Addr().String()+"/metrics")
	if err := server.Serve(s.metrics); ctx.Err() == nil {
		s.Log.Error("metrics stopped", "error", err)
	}
}
