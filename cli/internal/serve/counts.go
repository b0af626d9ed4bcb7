package serve

// counts are the figures that the store does not keep itself.
type counts struct {
	interests, data, nacks, forwarded int64
	controlSent, controlReceived      int64
	dropped                           map[dropReason]int64
}

// A dropReason says why a packet, a connection or a row of the log was dropped. It is a label in the metrics.
type dropReason string

const (
	notDropped dropReason = ""

	malformed        dropReason = "malformed"
	untrustedControl dropReason = "untrusted_control"
	malformedControl dropReason = "malformed_control"
	answerFromClient dropReason = "answer_from_client"
	outOfScope       dropReason = "out_of_scope"
	hopLimitZero     dropReason = "hop_limit_zero"
	badFragment      dropReason = "bad_fragment"
	pendingLimit     dropReason = "pending_limit"
	unsolicitedData  dropReason = "unsolicited_data"
	slowReader       dropReason = "slow_reader"
	connectionLimit  dropReason = "connection_limit"
	requestLogRow    dropReason = "request_log_row"
)
