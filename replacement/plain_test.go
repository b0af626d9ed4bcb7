package replacement_test

import "slices"

// A plain evictor is a slow, direct transcription of a rule.
type plain interface {
	request(key int) (hit bool)
}

type object struct{ key, count int }

func indexOf(queue []object, key int) int {
	return slices.IndexFunc(queue, func(o object) bool { return o.key == key })
}

func without(queue []object, i int) []object { return slices.Delete(queue, i, i+1) }

type plainLFU struct {
	capacity  int
	byRecency []object
}

func (p *plainLFU) request(key int) bool {
	requested := object{key: key, count: 1}
	i := indexOf(p.byRecency, key)
	hit := i >= 0
	if hit {
		requested.count += p.byRecency[i].count
		p.byRecency = without(p.byRecency, i)
	} else if len(p.byRecency) == p.capacity {
		least := slices.MinFunc(p.byRecency, func(a, b object) int { return a.count - b.count })
		p.byRecency = without(p.byRecency, indexOf(p.byRecency, least.key))
	}
	p.byRecency = append(p.byRecency, requested)
	return hit
}

// In a plainSIEVE, a count of 1 marks an object as visited.
type plainSIEVE struct {
	capacity int
	queue    []object
	hand     int
}

func (p *plainSIEVE) request(key int) bool {
	if i := indexOf(p.queue, key); i >= 0 {
		p.queue[i].count = 1
		return true
	}
	if len(p.queue) == p.capacity {
		p.evict()
	}
	p.queue = append(p.queue, object{key: key})
	return false
}

func (p *plainSIEVE) evict() {
	for p.queue[p.hand].count == 1 {
		p.queue[p.hand].count = 0
		p.hand = (p.hand + 1) % p.capacity
	}
	p.queue = without(p.queue, p.hand)
	if p.hand == len(p.queue) {
		p.hand = 0
	}
}

type plainS3FIFO struct {
	capacity            int
	small, main, ghosts []object
}

func (p *plainS3FIFO) request(key int) bool {
	for _, queue := range [][]object{p.small, p.main} {
		if i := indexOf(queue, key); i >= 0 {
			queue[i].count = min(3, queue[i].count+1)
			return true
		}
	}

	for len(p.small)+len(p.main) == p.capacity {
		if len(p.small) >= max(1, p.capacity/10) {
			p.promoteOrEvict()
		} else {
			p.reinsertOrEvict()
		}
	}

	if i := indexOf(p.ghosts, key); i >= 0 {
		p.ghosts = without(p.ghosts, i)
		p.main = append(p.main, object{key: key})
	} else {
		p.small = append(p.small, object{key: key})
	}
	return false
}

// promoteOrEvict takes the oldest of the small queue.
func (p *plainS3FIFO) promoteOrEvict() {
	oldest := p.small[0]
	p.small = p.small[1:]
	if oldest.count >= 2 {
		p.main = append(p.main, object{key: oldest.key})
		return
	}

	p.ghosts = append(p.ghosts, oldest)
	if mostGhosts := p.capacity - p.capacity/10; len(p.ghosts) > mostGhosts {
		p.ghosts = p.ghosts[1:]
	}
}

// reinsertOrEvict takes the oldest of the main queue.
func (p *plainS3FIFO) reinsertOrEvict() {
	oldest := p.main[0]
	p.main = p.main[1:]
	if oldest.count > 0 {
		oldest.count--
		p.main = append(p.main, oldest)
	}
}
