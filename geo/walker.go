package geo

import (
	"math"
	"math/rand/v2"
)

// A walker builds the path of one node.
type walker struct {
	Mobility
	node int
	rand *rand.Rand
	path Path
}

func (w *walker) start(t Seconds, place Point) {
	w.path = append(w.path[:0], Waypoint{T: t, Point: place})
}

func (w *walker) done() bool { return float64(w.path.End()) >= w.Duration.Seconds() }

func (w *walker) here() Point { return w.path[len(w.path)-1].Point }

func (w *walker) randomPlace() Point {
	x := w.rand.Float64() * float64(w.Side)
	y := w.rand.Float64() * float64(w.Side)
	return Point{X: x, Y: y}
}

func (w *walker) randomSpeed() float64 {
	return w.MinSpeed + w.rand.Float64()*(w.MaxSpeed-w.MinSpeed)
}

// reach adds a waypoint so many seconds on, unless that is no time at all.
func (w *walker) reach(place Point, seconds float64) {
	if t := w.path.End() + Seconds(seconds); t > w.path.End() {
		w.path = append(w.path, Waypoint{T: t, Point: place})
	}
}

func (w *walker) drive(to Point, speed float64) {
	distance := w.here().Distance(to)
	w.reach(to, float64(distance)/speed)
}

func (w *walker) pause() {
	seconds := w.rand.Float64() * w.Pause.Seconds()
	w.reach(w.here(), seconds)
}

func (w *walker) randomWaypoint() {
	w.startInSteadyState()
	for !w.done() {
		destination := w.randomPlace()
		w.drive(destination, w.randomSpeed())
		w.pause()
	}
}

// startInSteadyState draws the state that an observer finds at a random time:
// long legs, slow speeds and long pauses are the likelier in proportion to the
// time that they take (Navidi and Camp, IEEE TMC 3(1), 2004).
func (w *walker) startInSteadyState() {
	meanPause := w.Pause.Seconds() / 2
	meanDrive := w.toDestination().seconds

	if w.rand.Float64()*(meanPause+meanDrive) < meanPause {
		w.startPaused()
	} else {
		w.startDriving()
	}
}

func (w *walker) startPaused() {
	w.start(0, w.randomPlace())
	shareLeft := 1 - math.Sqrt(w.rand.Float64())
	w.reach(w.here(), w.Pause.Seconds()*shareLeft)
}

func (w *walker) startDriving() {
	from, to := w.legByLength()
	shareDriven := w.rand.Float64()
	w.start(0, from.Towards(to, shareDriven))

	speed := w.MinSpeed * math.Pow(w.MaxSpeed/w.MinSpeed, w.rand.Float64())
	w.drive(to, speed)
	w.pause()
}

// legByLength draws legs until it accepts one, with a chance in proportion to its length.
func (w *walker) legByLength() (from, to Point) {
	for {
		from = w.randomPlace()
		to = w.randomPlace()
		shortestAccepted := Metres(w.rand.Float64()) * math.Sqrt2 * w.Side
		if from.Distance(to) >= shortestAccepted {
			return from, to
		}
	}
}

func (w *walker) randomDirection() {
	w.start(0, w.randomPlace())
	for !w.done() {
		sin, cos := math.Sincos(2 * math.Pi * w.rand.Float64())
		heading := Point{X: cos, Y: sin}
		velocity := Point{}.plus(heading, w.randomSpeed())
		w.driveUntilTurn(velocity)
		w.pause()
	}
}

// driveUntilTurn keeps a velocity, which the edges of the square reflect.
func (w *walker) driveUntilTurn(velocity Point) {
	side := float64(w.Side)
	at := w.here()
	secondsLeft := w.Turn.Seconds()
	for secondsLeft > 0 && !w.done() {
		untilEdgeX := untilEdge(at.X, velocity.X, side)
		untilEdgeY := untilEdge(at.Y, velocity.Y, side)
		step := min(secondsLeft, untilEdgeX, untilEdgeY)

		at = at.plus(velocity, step)
		at.X = max(0, min(at.X, side))
		at.Y = max(0, min(at.Y, side))
		w.reach(at, step)
		secondsLeft -= step

		if step == untilEdgeX {
			velocity.X = -velocity.X
		}
		if step == untilEdgeY {
			velocity.Y = -velocity.Y
		}
	}
}

// untilEdge returns the seconds until motion along one axis reaches 0 or side.
func untilEdge(at, speed, side float64) float64 {
	if speed == 0 {
		return math.Inf(1)
	}
	return max(-at/speed, (side-at)/speed)
}
