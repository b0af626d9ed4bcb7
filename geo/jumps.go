package geo

// A joiner makes one contact of two that meet where a node jumps and stays in range.
type joiner struct {
	// jumps holds the times at which any node does.
	jumps map[Seconds]bool
	// held starts with the contacts that were last passed on, of which there are passed.
	held   []Contact
	passed int
	// firstHeld is the number of held[0] among all contacts.
	firstHeld int
	// ending gives the numbers of the held contacts that end at a jump.
	ending map[seam]int
}

// A seam is a time at which one contact of two nodes may end and another start.
type seam struct {
	a, b int32
	at   Seconds
}

func seamBefore(c Contact) seam { return seam{a: c.A, b: c.B, at: c.Up} }

func seamAfter(c Contact) seam { return seam{a: c.A, b: c.B, at: c.Down} }

func newJoiner(tracks []Track) joiner {
	j := joiner{jumps: map[Seconds]bool{}, ending: map[seam]int{}}
	for _, t := range tracks {
		for i := 1; i < len(t.Paths); i++ {
			if at := t.Paths[i].Start(); at == t.Paths[i-1].End() {
				j.jumps[at] = true
			}
		}
	}
	return j
}

// pass takes the next contacts, which are all that start before a time. It
// returns those up to the first that may yet go on.
func (j *joiner) pass(next []Contact, until Seconds) []Contact {
	if len(j.jumps) == 0 {
		return next
	}
	j.held = j.held[j.passed:]
	j.firstHeld += j.passed
	for _, c := range next {
		j.hold(c)
	}

	j.passed = 0
	for _, c := range j.held {
		if j.jumps[c.Down] {
			if c.Down >= until {
				break
			}
			delete(j.ending, seamAfter(c))
		}
		j.passed++
	}
	return j.held[:j.passed]
}

// hold adds a contact, or lengthens the one that it continues.
func (j *joiner) hold(c Contact) {
	number, continues := j.ending[seamBefore(c)]
	if continues {
		j.held[number-j.firstHeld].Down = c.Down
		delete(j.ending, seamBefore(c))
	} else {
		number = j.firstHeld + len(j.held)
		j.held = append(j.held, c)
	}
	if j.jumps[c.Down] {
		j.ending[seamAfter(c)] = number
	}
}
