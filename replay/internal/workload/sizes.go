package workload

import "math"

// Sizes say how large the items of a class are, in bytes.
type Sizes struct {
	// Mean is that of the law, before any size is cut down to Most.
	Mean, Most int32
	// Sigma, if not 0, is that of the logarithm, in a lognormal law. Shape, if not 0, is that of a Pareto law.
	Sigma, Shape float64
}

func (s *Sizes) of(label string) int32 {
	if s.Sigma == 0 && s.Shape == 0 {
		return s.Mean
	}
	random := Stream(0, "sizes/"+label, 0)
	var factor float64 // with a mean of 1
	if s.Shape > 0 {
		least := (s.Shape - 1) / s.Shape
		factor = least * math.Exp(random.ExpFloat64()/s.Shape)
	} else {
		factor = math.Exp(s.Sigma*random.NormFloat64() - s.Sigma*s.Sigma/2)
	}
	size := math.Round(factor * float64(s.Mean))
	return int32(max(1, min(size, float64(s.Most))))
}
