package storage

// Progress is told how much of some long work is done, from 0 to 1. It may be nil.
type Progress func(done float64)

func (p Progress) tell(done, total int) {
	if p != nil && total > 0 {
		p(float64(done) / float64(total))
	}
}

// part returns the Progress of a stage that takes the whole from one fraction to another.
func (p Progress) part(from, to float64) Progress {
	if p == nil {
		return nil
	}
	return func(done float64) { p(from + done*(to-from)) }
}
