package replay

// Estimates returns the bytes that the replay and one run are sure to take, and those that they may.
func (r *Replay) Estimates() (least, likely float64) {
	total := r.footprint.total()
	return float64(total.shared + total.perRun), float64(total.shared + total.perRun + total.mayGrow)
}
