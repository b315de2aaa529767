package sim

import (
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/pdt/mobile"
	"pdtdesk/internal/stack/pdt/service"
)

// Operator is a person who holds one of the radios. Its methods are called as the run is stepped.
type Operator interface {
	service.Audio
	// Tell gives each of the radio's events.
	Tell(*Event)
}

// Operate hands a radio to an operator, or with nil takes it back. The radio belongs to the run's goroutine.
func (s *Sim) Operate(name string, operator Operator) (*mobile.Mobile, *scenario.Radio, error) {
	r, err := s.radioNamed(name)
	if err != nil {
		return nil, nil, err
	}
	r.Release()
	r.voice.operator, s.operators[r.spec.Name] = operator, operator
	return r.Mobile, r.spec, nil
}
