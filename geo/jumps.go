package geo

// A joiner makes one contact of two that meet where a node jumps and stays in range.
type joiner struct {
	jumps map[Seconds]bool
	// held starts with the contacts that were last passed on, and follows so many earlier ones.
	held           []Contact
	passed, before int
	// ending numbers the held contacts that end at a jump, by A, B and that end as Up.
	ending map[Contact]int
}

func newJoiner(tracks []Track) joiner {
	j := joiner{jumps: map[Seconds]bool{}, ending: map[Contact]int{}}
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
	j.held, j.before = j.held[j.passed:], j.before+j.passed
	for _, c := range next {
		start := Contact{A: c.A, B: c.B, Up: c.Up}
		i, continues := j.ending[start]
		if continues {
			j.held[i-j.before].Down = c.Down
			delete(j.ending, start)
		} else {
			i, j.held = j.before+len(j.held), append(j.held, c)
		}
		if j.jumps[c.Down] {
			j.ending[Contact{A: c.A, B: c.B, Up: c.Down}] = i
		}
	}
	for j.passed = 0; j.passed < len(j.held); j.passed++ {
		if c := j.held[j.passed]; j.jumps[c.Down] && c.Down >= until {
			break
		} else if j.jumps[c.Down] {
			delete(j.ending, Contact{A: c.A, B: c.B, Up: c.Down})
		}
	}
	return j.held[:j.passed]
}
